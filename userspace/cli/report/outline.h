/* SPDX-License-Identifier: MIT */
/* The frames of a stack that are worth a glance, with the rest folded. */
#ifndef GEMGL_CLI_REPORT_OUTLINE_H
#define GEMGL_CLI_REPORT_OUTLINE_H

#include "cli/data/kinds.h"

#define OUTLINE_ROWS 7

struct outline {
	/* One frame, or a fold of several. */
	struct outline_row {
		const struct frame *frames;
		size_t count;
	} rows[OUTLINE_ROWS];
	size_t count;
};

/* Of the innermost @depth frames at most. */
struct outline outline_of(const struct stack *stack, size_t depth);
/* "4 frames in libgtk-4.so.1". The caller frees it, and escapes it. */
char *outline_describe_fold(const struct outline_row *row);

/*
 * How many frames of one of its stacks tell something that the finding's own
 * stack does not. 0 if it need not be shown.
 */
size_t outline_news(const struct finding *finding, enum stack_role role);

#endif
