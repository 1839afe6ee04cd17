/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CLI_RUN_RUN_H
#define GEMGL_CLI_RUN_RUN_H

#include "cli/support/command.h"

extern const struct command check_command, run_command;

#endif
