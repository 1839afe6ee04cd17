/* SPDX-License-Identifier: MIT */
/* Text, frames and stacks, for a terminal or a log. */
#ifndef GEMGL_CLI_REPORT_TERMINAL_H
#define GEMGL_CLI_REPORT_TERMINAL_H

#include <stdio.h>

#include "cli/symbols/frame.h"

struct terminal {
	FILE *out;
	bool colour;
	bool verbose; /* Nothing is folded. */
};

enum style {
	STYLE_PLAIN,
	STYLE_STRONG,
	STYLE_SOFT,
	STYLE_BAD,
	STYLE_WARNING,
	STYLE_GOOD,
};

bool terminal_wants_colour(FILE *out);
/* Escapes the text. */
void terminal_put(const struct terminal *terminal, enum style style,
		  const char *text);
/* The same, and frees it. */
void terminal_put_owned(const struct terminal *terminal, enum style style,
			char *text);
void terminal_put_frame(const struct terminal *terminal,
			const struct frame *frame);
/* "a (a.c:1) < b (b.c:2)": up to @count frames from @from, past libraries. */
void terminal_put_callers(const struct terminal *terminal,
			  const struct stack *stack, size_t from, size_t count);
/* The innermost @depth frames, a line each. Accepts no stack. */
void terminal_put_stack(const struct terminal *terminal, const char *caption,
			const struct stack *stack, size_t depth);

#endif
