/* SPDX-License-Identifier: MIT */
/* GL's commands, by their names and by their places in all_commands.h. */
#ifndef GEMGL_CHECK_CALLS_COMMANDS_H
#define GEMGL_CHECK_CALLS_COMMANDS_H

#include <stdint.h>

const char *command_name(uint32_t command);
/* The one that this thread is in, or NULL. */
const char *command_in_progress(void);
/* A function that keeps this_call, and calls @function for the command @name. */
void *command_wrap(const char *name, void *function);

#endif
