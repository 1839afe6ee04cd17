/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CLI_SYMBOLS_FRAME_H
#define GEMGL_CLI_SYMBOLS_FRAME_H

#include <stddef.h>
#include <stdint.h>

/* What is not known is NULL or 0. */
struct frame {
	char *function;
	char *file;
	int line, column;
	const char *module;
	uint64_t address;
};

/* Innermost first. Stacks of the same source locations are one object. */
struct stack {
	struct frame *frames;
	size_t depth;
};

#endif
