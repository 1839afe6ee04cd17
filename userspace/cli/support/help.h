/* SPDX-License-Identifier: MIT */
/* What is printed from a command's declaration. */
#ifndef GEMGL_CLI_SUPPORT_HELP_H
#define GEMGL_CLI_SUPPORT_HELP_H

#include <stdio.h>

#include "cli/support/command.h"

enum help_length {
	HELP_SHORT,
	HELP_FULL
};

void help_write(FILE *out, const struct command *command,
		enum help_length length);
/*
 * A line for each option, with tabs between its command, heading, form, the
 * option that it implies, its help and its details.
 */
void help_list_options(FILE *out, const struct command *command);

#endif
