// SPDX-License-Identifier: MIT
#include "cli/report/signature.h"

#include <fnmatch.h>
#include <string.h>

#include "cli/support/support.h"
#include "cli/suppress/pattern.h"

#define HEX4 "[0-9a-f][0-9a-f][0-9a-f][0-9a-f]"
#define RUST_HASH "::h" HEX4 HEX4 HEX4 HEX4

/*
 * "void ns::load<int>(int) const" becomes "load". That is all that the debug
 * information may give for the same function once it is inlined.
 */
static char *bare_name(const char *name)
{
	const char *start = name, *end = NULL, *at;
	bool has_parameters = false;
	int nesting = 0;

	for (at = name; *at; at++) {
		if (at == start && !fnmatch("operator[!_a-zA-Z0-9]*", at, 0))
			return xstrdup("operator");
		if (strchr("<([{", *at)) {
			end = end ?: at;
			has_parameters |= !nesting++ && *at == '(';
		} else if (strchr(">)]}", *at)) {
			nesting -= nesting > 0;
		} else if (!fnmatch(RUST_HASH, at, 0)) {
			break;
		} else if (!nesting &&
			   (*at == ':' || (*at == ' ' && !has_parameters))) {
			start = at + 1;
			end = NULL;
			has_parameters = false;
		}
	}
	return xasprintf("%.*s", (int)((end ?: at) - start), start);
}

static char *name_of(const struct frame *frame)
{
	const char *name = frame->function, *end = NULL;

	if (!name)
		return NULL;
	/* Node adds the function's path and line. */
	if (frame->language == LANGUAGE_GENERATED)
		end = strstr(name, " /") ?: strstr(name, " file:");
	/* Go's methods look like "main.(*Mesh).Load". */
	if (frame->language == LANGUAGE_NATIVE && !strstr(name, ".(")) {
		if (strpbrk(name, "<(:"))
			return bare_name(name);
		end = pattern_copy_mark(name);
	}
	return end ? xasprintf("%.*s", (int)(end - name), name) : xstrdup(name);
}

/* A function that the compiler has split in two seems to call itself. */
static bool repeats_last(const struct signature *signature,
			 const struct frame *frame, const char *name)
{
	const struct signature_frame *last;

	if (!name || !signature->depth)
		return false;
	last = &signature->frames[signature->depth - 1];
	return !compare_text(last->name, name) &&
	       !compare_text(last->frame->file, frame->file);
}

struct signature signature_of(const struct stack *whole)
{
	static const struct stack none;
	const struct stack *stack = whole ? whole->essence : &none;
	bool has_own = stack_users_source(stack);
	struct signature signature = { .stack = stack };
	struct text_buffer text;
	FILE *out = buffer_open(&text);

	for (size_t i = 0; i < stack->depth; i++) {
		const struct frame *frame = &stack->frames[i];
		char *name;

		if (has_own && !frame_is_users_source(frame))
			continue;
		name = name_of(frame);
		if (repeats_last(&signature, frame, name)) {
			free(name);
			continue;
		}
		*ARRAY_ADD(signature.frames, signature.depth) =
			(struct signature_frame){ frame, name };
		fprintf(out, "%s %s\n", name ?: "?",
			frame->file ? basename(frame->file) : "?");
	}
	signature.text = buffer_close(&text);
	return signature;
}

void signature_clear(struct signature *signature)
{
	for (size_t i = 0; i < signature->depth; i++)
		free(signature->frames[i].name);
	free(signature->frames);
	free(signature->text);
}

static int compare_places(const struct frame *a, const struct frame *b)
{
	if (a->line || b->line)
		return COMPARE(a->line, b->line);
	return COMPARE(a->address, b->address);
}

int signature_compare_places(const struct signature *a,
			     const struct signature *b)
{
	int order = COMPARE(a->depth, b->depth);

	for (size_t i = a->depth; !order && i--;)
		order = compare_places(a->frames[i].frame, b->frames[i].frame);
	/* One line of the user's can reach several in a library. */
	order = order ?: COMPARE(a->stack->depth, b->stack->depth);
	for (size_t i = a->stack->depth; !order && i--;)
		order = compare_places(&a->stack->frames[i],
				       &b->stack->frames[i]);
	return order;
}
