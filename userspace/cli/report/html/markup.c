// SPDX-License-Identifier: MIT
#include "cli/report/html/markup.h"

#include "cli/report/outline.h"
#include "cli/support/support.h"
#include "cli/support/text.h"

void markup_text(FILE *out, const char *text)
{
	text_write(out, TEXT_HTML, text);
}

void markup_owned(FILE *out, char *text)
{
	markup_text(out, text);
	free(text);
}

void markup_frame(FILE *out, const struct frame *frame)
{
	markup_text(out, frame->function ?: "??");
	fputs(" <span class=\"soft\">", out);
	markup_owned(out, frame_location(frame));
	fputs("</span>", out);
}

static void write_row(FILE *out, const struct outline_row *row)
{
	fprintf(out, "<span class=\"frame%s\">",
		row->count > 1 || frame_is_library(row->frames) ? " soft" : "");
	if (row->count == 1) {
		markup_frame(out, row->frames);
	} else {
		fputs("&hellip; ", out);
		markup_owned(out, outline_describe_fold(row));
	}
	fputs("</span>\n", out);
}

void markup_frames(FILE *out, const struct stack *stack)
{
	for (size_t i = 0; i < stack->depth; i++)
		write_row(out, &(struct outline_row){ &stack->frames[i], 1 });
}

void markup_stack(FILE *out, const struct stack *stack, size_t depth,
		  size_t max_rows)
{
	struct outline outline = outline_of(stack, depth);
	size_t rows = MIN(outline.count, max_rows), frames = 0;

	for (size_t i = 0; i < rows; i++)
		frames += outline.rows[i].count == 1;
	fputs(frames < stack->depth ? "<details class=\"stack\"><summary>" :
				      "<div class=\"stack\">",
	      out);
	for (size_t i = 0; i < rows; i++)
		write_row(out, &outline.rows[i]);
	if (frames == stack->depth) {
		fputs("</div>\n", out);
		return;
	}
	fputs("</summary>", out);
	markup_frames(out, stack);
	fputs("</details>\n", out);
}
