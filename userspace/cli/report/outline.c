// SPDX-License-Identifier: MIT
#include "cli/report/outline.h"

#include <string.h>

#include "cli/support/support.h"

#define MAX_NAMED_LIBRARIES 3
/* Of a stack that is all in libraries, these say best what it was doing. */
#define LEADING_LIBRARY_FRAMES 3

static void add_row(struct outline *outline, const struct frame *frames,
		    size_t count)
{
	if (!count)
		return;
	if (outline->count < OUTLINE_ROWS)
		outline->rows[outline->count++] =
			(struct outline_row){ frames, count };
	else
		outline->rows[OUTLINE_ROWS - 1].count += count;
}

/* How many frames lie between a binding's caller and GL. They tell it nothing. */
static size_t count_binding_frames(const struct stack *stack, size_t own)
{
	while (own && !frame_is_binding(&stack->frames[own - 1]))
		own--;
	return own;
}

/*
 * Of the libraries that called GL, the user knows the function that their own
 * code called, and perhaps the innermost. Under a script, only the first.
 */
static size_t add_leading_run(struct outline *outline,
			      const struct stack *stack, size_t depth)
{
	size_t own = stack_first_own(stack), run = MIN(own, depth), shown = 1;
	size_t at = own < depth ? count_binding_frames(stack, own) : 0;
	bool has_entry = own < stack->depth && run > at &&
			 stack->frames[run - 1].function;

	if (own == stack->depth)
		shown = LEADING_LIBRARY_FRAMES;
	else if (stack->frames[own].language != LANGUAGE_NATIVE)
		shown = 0;
	for (; at < MIN(shown, run - has_entry); at++)
		add_row(outline, &stack->frames[at], 1);
	add_row(outline, &stack->frames[at], run - has_entry - at);
	add_row(outline, &stack->frames[run - has_entry], has_entry);
	return run;
}

struct outline outline_of(const struct stack *whole, size_t depth)
{
	const struct stack *stack = whole->essence;
	struct outline outline = {};

	depth = MIN(depth, stack->depth);
	if (!depth)
		return outline;
	for (size_t at = add_leading_run(&outline, stack, depth), end;
	     at < depth; at = end) {
		for (end = at;
		     end < depth && frame_is_library(&stack->frames[end]);)
			end++;
		end += end == at;
		add_row(&outline, &stack->frames[at], end - at);
	}
	return outline;
}

char *outline_describe_fold(const struct outline_row *row)
{
	struct text_set libraries = {};
	struct text_buffer text;
	bool has_own = false;

	for (size_t i = 0; i < row->count; i++) {
		const struct frame *frame = &row->frames[i];
		const char *path = frame->module ? frame->module : frame->file;

		has_own |= !frame_is_library(frame);
		text_set_add(&libraries,
			     path ? basename(path) : "generated code");
	}
	fprintf(buffer_open(&text), "%zu %sframes", row->count,
		has_own ? "more " : "");
	for (size_t i = 0;
	     !has_own && i < MIN(libraries.count, MAX_NAMED_LIBRARIES); i++)
		fprintf(text.out, "%s%s", i ? ", " : " in ",
			libraries.items[i]);
	if (!has_own && libraries.count > MAX_NAMED_LIBRARIES)
		fputs(" and more", text.out);
	text_set_clear(&libraries);
	return buffer_close(&text);
}

/* Those before the callers that the two have in common. */
static size_t differing_frames(const struct stack *stack,
			       const struct stack *other)
{
	size_t mine = stack->depth, theirs = other->depth;

	while (mine && theirs &&
	       !frame_compare(&stack->frames[mine - 1],
			      &other->frames[theirs - 1])) {
		mine--;
		theirs--;
	}
	return mine;
}

static bool same_function(const struct frame *a, const struct frame *b)
{
	return !compare_text(a->function, b->function) &&
	       !compare_text(a->file, b->file) &&
	       !compare_text(a->module, b->module);
}

size_t outline_news(const struct finding *finding, enum stack_role role)
{
	const struct stack *own = finding->stacks[finding_own_role(finding)];
	const struct stack *stack = finding->stacks[role];
	size_t news, first;

	if (!stack || (role == STACK_HELD &&
		       finding_total_bytes(finding) == finding->bytes))
		return 0;
	stack = stack->essence;
	if (!own || role == finding_own_role(finding))
		return stack->depth;
	own = own->essence;
	news = differing_frames(stack, own);
	first = stack_first_own(stack) % MAX(stack->depth, 1);
	/* A store that is made a few lines after its name is no news. */
	if (role == STACK_ALLOCATED && stack->depth && own->depth &&
	    news <= first + 1 &&
	    same_function(&stack->frames[first],
			  &own->frames[stack_first_own(own) % own->depth]))
		return 0;
	return MIN(MAX(news, first + 1), stack->depth);
}
