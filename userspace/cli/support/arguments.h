/* SPDX-License-Identifier: MIT */
/* Reads a command line. Whatever is wrong with it ends the command. */
#ifndef GEMGL_CLI_SUPPORT_ARGUMENTS_H
#define GEMGL_CLI_SUPPORT_ARGUMENTS_H

#include "cli/support/command.h"

/*
 * Takes the options among @arguments, which are those after the command's name,
 * and gives the operands.
 */
char **arguments_parse(const struct command *command, char **arguments);
/* Refuses the first of @operands, if there is one. */
void arguments_refuse(char **operands);
/* The value of the option --@name, as seconds. */
double arguments_seconds(const char *name, const char *value);

#endif
