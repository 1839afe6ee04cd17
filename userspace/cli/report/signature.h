/* SPDX-License-Identifier: MIT */
/* What stays the same about a stack when the program is edited and rebuilt. */
#ifndef GEMGL_CLI_REPORT_SIGNATURE_H
#define GEMGL_CLI_REPORT_SIGNATURE_H

#include "cli/symbols/frame.h"

struct signature {
	const struct stack *stack;
	/* The user's own frames, or all if there is none. Innermost first. */
	struct signature_frame {
		const struct frame *frame;
		char *name; /* With no scope or parameters. NULL if not known. */
	} * frames;
	size_t depth;
	char *text; /* Their names and those of their files, without folders. */
};

/* @stack may be NULL. */
struct signature signature_of(const struct stack *stack);
void signature_clear(struct signature *signature);
/*
 * Orders those with the same text by their lines, or their addresses if they have
 * none. Moving the lines of a file up or down leaves that order alone.
 */
int signature_compare_places(const struct signature *a,
			     const struct signature *b);

#endif
