// SPDX-License-Identifier: MIT
#include "cli/report/terminal.h"

#include <string.h>
#include <unistd.h>

#include "cli/report/outline.h"
#include "cli/support/support.h"
#include "cli/support/text.h"

bool terminal_wants_colour(FILE *out)
{
	const char *refusal = getenv("NO_COLOR");

	return isatty(fileno(out)) && !(refusal && *refusal) &&
	       compare_text(getenv("TERM"), "dumb") != 0;
}

void terminal_put(const struct terminal *terminal, enum style style,
		  const char *text)
{
	static const char *const codes[] = { [STYLE_STRONG] = "1",
					     [STYLE_SOFT] = "2",
					     [STYLE_BAD] = "1;31",
					     [STYLE_WARNING] = "1;33",
					     [STYLE_GOOD] = "1;32" };
	bool styled = terminal->colour && style != STYLE_PLAIN;

	if (styled)
		fprintf(terminal->out, "\033[%sm", codes[style]);
	text_write(terminal->out, TEXT_TERMINAL, text);
	if (styled)
		fputs("\033[0m", terminal->out);
}

void terminal_put_owned(const struct terminal *terminal, enum style style,
			char *text)
{
	terminal_put(terminal, style, text);
	free(text);
}

void terminal_put_frame(const struct terminal *terminal,
			const struct frame *frame)
{
	bool is_library = frame_is_library(frame);
	char *location = frame_location(frame);
	bool shortened = !terminal->verbose && is_library && !frame->line;

	terminal_put(terminal, is_library ? STYLE_SOFT : STYLE_PLAIN,
		     frame->function ? frame->function : "??");
	terminal_put_owned(terminal, STYLE_SOFT,
			   xasprintf(" (%s)", shortened ? basename(location) :
							  location));
	free(location);
}

void terminal_put_callers(const struct terminal *terminal,
			  const struct stack *whole, size_t from, size_t count)
{
	const struct stack *stack = whole->essence;
	bool has_own = false;
	size_t shown = 0;

	for (size_t i = from; i < stack->depth; i++)
		has_own |= !frame_is_library(&stack->frames[i]);
	for (size_t i = from; i < stack->depth && shown < count; i++) {
		if (has_own && frame_is_library(&stack->frames[i]))
			continue;
		fputs(shown++ ? " < " : "", terminal->out);
		terminal_put_frame(terminal, &stack->frames[i]);
	}
}

void terminal_put_stack(const struct terminal *terminal, const char *caption,
			const struct stack *stack, size_t depth)
{
	struct outline outline;
	size_t rows;

	if (!stack || !depth)
		return;
	outline = outline_of(stack, depth);
	rows = terminal->verbose ? stack->essence->depth : outline.count;
	fprintf(terminal->out, "  %s:\n", caption);
	for (size_t i = 0; i < rows; i++) {
		fputs("    ", terminal->out);
		if (terminal->verbose) {
			terminal_put_frame(terminal,
					   &stack->essence->frames[i]);
		} else if (outline.rows[i].count == 1) {
			terminal_put_frame(terminal, outline.rows[i].frames);
		} else {
			terminal_put(terminal, STYLE_SOFT, "... ");
			terminal_put_owned(
				terminal, STYLE_SOFT,
				outline_describe_fold(&outline.rows[i]));
		}
		fputc('\n', terminal->out);
	}
}
