/* SPDX-License-Identifier: MIT */
/* Warnings of growth, which may show only in the sum of many stacks. */
#ifndef GEMGL_CLI_GROWTH_LINES_H
#define GEMGL_CLI_GROWTH_LINES_H

#include "cli/read/reader.h"

typedef bool (*is_found_fn)(const struct reader *reader, enum kind kind,
			    const struct stack *stack);

/* Leaves out the stacks that are findings, and hands each warning to @add. */
void lines_judge(struct reader *reader, is_found_fn is_found,
		 void (*add)(struct report *report, struct finding *growth));

#endif
