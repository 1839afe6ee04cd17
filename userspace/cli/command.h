/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CLI_COMMAND_H
#define GEMGL_CLI_COMMAND_H

enum {
	EXIT_USAGE = 2,
	/* As env(1) and the shells have them. */
	EXIT_GEMGL_FAILED = 125,
	EXIT_CANNOT_EXECUTE = 126,
	EXIT_NOT_FOUND = 127,
};

/*
 * The commands. argv[0] is the command's name, and the result is the exit
 * status. Each answers --help.
 */
int run_main(int argc, char **argv);
int screenshot_main(int argc, char **argv);
int info_main(int argc, char **argv);
int top_main(int argc, char **argv);

#endif
