/* SPDX-License-Identifier: MIT */
/* The command line of `gemgl run` and `gemgl check`. */
#ifndef GEMGL_CLI_RUN_OPTIONS_H
#define GEMGL_CLI_RUN_OPTIONS_H

#include "cli/run/supervise.h"
#include "cli/suppress/suppress.h"
#include "cli/support/command.h"

struct report_file {
	const char *path;
	void (*write)(const struct report *report, FILE *out);
};

struct run_options {
	struct supervision how;
	struct criteria criteria;
	struct suppressions suppressions;
	bool fail_each, poison_each, verbose, is_live;
	uint64_t vram; /* Of --vram, or 0. */
	uint64_t jobs, error_exitcode;
	struct report_file *files;
	size_t file_count;
	const char *new_suppressions; /* The file to write, or NULL. */
	char **program;
};

static inline bool options_rerun(const struct run_options *options)
{
	return options->fail_each || options->poison_each;
}

/* Options that are for the library go into the environment. */
extern const struct command_option run_option_table[];

/* For an option that `gemgl snapshot` has too. */
void options_limit_debuginfod(const char *limit);

/* What `gemgl run` and `gemgl check` do when no option is given. */
void options_preset_run(void);
void options_preset_check(void);
/* What was asked for. Options that do not go together end the command. */
struct run_options *options_finish(char **program);

#endif
