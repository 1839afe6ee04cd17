/* SPDX-License-Identifier: MIT */
/*
 * A subcommand and its options, each declared once. The parser, --help, the
 * man page and the manual's tables (tools/manual.py) are all made from this.
 */
#ifndef GEMGL_CLI_SUPPORT_COMMAND_H
#define GEMGL_CLI_SUPPORT_COMMAND_H

#include <stdbool.h>
#include <stdint.h>

/* A row of a command's table. The table ends with an empty one. */
struct command_option {
	/* In a row of its own: the task that the options below it serve. */
	const char *heading;

	const char *name; /* Without the dashes. */
	const char *value; /* What the help calls its value, if it takes one. */
	/* It is --name or --name=VALUE, and never takes the next argument. */
	bool value_is_optional;
	/* Of a heading: -h ends before it, so as to fit on a screen. */
	bool is_advanced;
	/*
	 * The first release that had it, counting from 1, or 0 for none yet.
	 * An abbreviation means the oldest option that it fits, so that a new
	 * option spoils no command line.
	 */
	unsigned int release;
	const char *implies; /* The name of an option that takes no value. */

	const char *help; /* A sentence. It may have `code`. */
	const char *details; /* More, for the manuals alone, in Markdown. */

	/* What it does. One of these is set. */
	bool *flag;
	const char **text;
	double *seconds;
	struct {
		uint64_t *to, min, max;
	} integer;
	/* @value is NULL if none was given. */
	void (*take)(const char *value);
};

struct command {
	const char *name;
	const char *summary; /* Its line in `gemgl --help`. */
	const char *usage; /* One line for each form. */
	const char *description;
	const struct command_option *options;
	/* Options may follow operands, unless those are another command line. */
	bool options_anywhere;
	/* Runs once the options are taken, and gives the exit status. */
	int (*main)(char **operands);
	/* If set, runs before any option is taken. */
	void (*set_defaults)(void);
};

#define for_each_command_row(row, command)                          \
	for (const struct command_option *row = (command)->options; \
	     (row)->name || (row)->heading; (row)++)

#endif
