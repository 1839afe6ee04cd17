/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CLI_RUN_RUN_H
#define GEMGL_CLI_RUN_RUN_H

/* argv[0] is "run" or "check", and the result is the exit status. */
int run_main(int argc, char **argv);

#endif
