/* SPDX-License-Identifier: MIT */
/* The commands that run no program. */
#ifndef GEMGL_CLI_TOOLS_TOOLS_H
#define GEMGL_CLI_TOOLS_TOOLS_H

#include "cli/support/command.h"

extern const struct command screenshot_command, display_command, info_command,
	top_command, snapshot_command, diff_command;

#endif
