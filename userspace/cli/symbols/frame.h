/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CLI_SYMBOLS_FRAME_H
#define GEMGL_CLI_SYMBOLS_FRAME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum language {
	LANGUAGE_NATIVE,
	LANGUAGE_GENERATED, /* Named, if at all, by a perf map. */
	LANGUAGE_PYTHON,
};

/* What is not known is NULL or 0. */
struct frame {
	char *function;
	char *file;
	int line, column;
	const char *module;
	uint64_t address;
	enum language language;
};

/* Innermost first. Stacks of the same source locations are one object. */
struct stack {
	struct frame *frames;
	size_t depth;
	/* Without the interpreter's frames around the script's; or itself. */
	const struct stack *essence;
};

/* By source line where there is one, so an unrolled loop stays one place. */
int frame_compare(const struct frame *a, const struct frame *b);
/* Does @text match one of the shell @patterns, which end with NULL? */
bool matches_any(const char *const *patterns, const char *text);
/* Is it in a library or a runtime that is installed? */
bool frame_is_installed(const struct frame *frame);
/* Does it only carry a call from another language to GL? */
bool frame_is_binding(const struct frame *frame);
/* Is it one of those or a test runner, and so not for the user to change? */
bool frame_is_library(const struct frame *frame);
/* Is it neither, nor from an installed header that was compiled into the program? */
bool frame_is_users_source(const struct frame *frame);
/* "file:line", or what else is known. The caller frees it, and escapes it. */
char *frame_location(const struct frame *frame);
/* The innermost frame that frame_is_users_source(), or NULL. */
const struct frame *stack_users_source(const struct stack *stack);
/* The index of the innermost frame that is not a library's, or the depth. */
size_t stack_first_own(const struct stack *stack);

#endif
