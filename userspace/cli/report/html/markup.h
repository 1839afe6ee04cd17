/* SPDX-License-Identifier: MIT */
/* Text, frames and stacks, as every part of the page writes them. */
#ifndef GEMGL_CLI_REPORT_HTML_MARKUP_H
#define GEMGL_CLI_REPORT_HTML_MARKUP_H

#include <stdio.h>

#include "cli/symbols/frame.h"

/* Of the outline of a stack that only explains something else. */
#define FOLDED_ROWS 3

/* Whatever comes from the program goes through one of these two. */
void markup_text(FILE *out, const char *text);
void markup_owned(FILE *out, char *text); /* Frees it. */

void markup_frame(FILE *out, const struct frame *frame);
/* Every frame, a line each. */
void markup_frames(FILE *out, const struct stack *stack);
/* The outline of its innermost @depth frames, which unfolds to every frame. */
void markup_stack(FILE *out, const struct stack *stack, size_t depth,
		  size_t max_rows);

#endif
