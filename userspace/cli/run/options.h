/* SPDX-License-Identifier: MIT */
/* The command line of `gemgl run` and `gemgl check`. */
#ifndef GEMGL_CLI_RUN_OPTIONS_H
#define GEMGL_CLI_RUN_OPTIONS_H

#include "cli/run/supervise.h"

struct report_file {
	const char *path;
	void (*write)(const struct report *report, FILE *out);
};

struct run_options {
	struct supervision how;
	struct criteria criteria;
	struct suppressions suppressions;
	bool fail_each, verbose;
	size_t jobs;
	int error_exitcode;
	struct report_file *files;
	size_t file_count;
	const char *new_suppressions; /* The file to write, or NULL. */
	char **program;
};

/*
 * argv[0] is the command's name. Options that are for the library go into the
 * environment. Anything wrong ends the command.
 */
void options_parse(struct run_options *options, int argc, char **argv);

#endif
