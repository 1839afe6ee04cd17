/* SPDX-License-Identifier: MIT */
/* Which function a program's call of a GL command goes to. */
#ifndef GEMGL_GL_DISPATCH_H
#define GEMGL_GL_DISPATCH_H

#include <stdbool.h>
#include <stdint.h>

/* Whether any of a set of kinds is selected. */
bool dispatch_selects(uint32_t set);
/* What the library itself must call for Mesa's @command. */
void *dispatch_to_mesa(const char *name, void *command);
/* What a program must call. Most often that is Mesa's command itself. */
void *dispatch_command(const char *name,
		       void *(*mesa_proc_address)(const char *name));

#endif
