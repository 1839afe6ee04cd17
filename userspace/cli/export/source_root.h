/* SPDX-License-Identifier: MIT */
/* The top of the user's sources, to which CI services want paths to be relative. */
#ifndef GEMGL_CLI_EXPORT_SOURCE_ROOT_H
#define GEMGL_CLI_EXPORT_SOURCE_ROOT_H

#include "cli/symbols/frame.h"

/* Both are absolute, and end with a '/'. */
struct source_root {
	char *path;
	char *resolved; /* Without symbolic links. */
};

/* The folder need not exist: the program may have been built elsewhere. */
struct source_root source_root_at(const char *folder);
/*
 * The Git checkout that the command runs in, unless that has none of the @stacks'
 * own frames and another has. Failing that, the working folder.
 */
struct source_root source_root_guess(const struct stack *const *stacks,
				     size_t count);
void source_root_clear(struct source_root *root);

/* The path of the frame's source file below the root, to free; or NULL. */
char *source_root_relative(const struct source_root *root,
			   const struct frame *frame);
/* The frame that the user can best change, or NULL for no stack. */
const struct frame *source_root_place(const struct source_root *root,
				      const struct stack *stack);

#endif
