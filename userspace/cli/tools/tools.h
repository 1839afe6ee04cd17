/* SPDX-License-Identifier: MIT */
/* The commands that run no program. */
#ifndef GEMGL_CLI_TOOLS_TOOLS_H
#define GEMGL_CLI_TOOLS_TOOLS_H

/* argv[0] is the command's name, and the result is the exit status. */
int screenshot_main(int argc, char **argv);
int display_main(int argc, char **argv);
int info_main(int argc, char **argv);
int top_main(int argc, char **argv);

#endif
