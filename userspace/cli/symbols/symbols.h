/* SPDX-License-Identifier: MIT */
/* Turns the addresses in a ledger into functions, files and lines. */
#ifndef GEMGL_CLI_SYMBOLS_SYMBOLS_H
#define GEMGL_CLI_SYMBOLS_SYMBOLS_H

#include "cli/symbols/frame.h"

struct code_address {
	struct module *module;
	uint64_t address;
	const char *function; /* Of generated code, which has no module. */
};

struct script_line {
	const char *function, *file;
	int line;
};

/*
 * Also opens the file if it is still the one described, so that it can be read
 * after the program has removed it.
 */
struct module *symbols_module(const char *path, uint64_t size,
			      uint64_t modified_ns);
/* Reads @module from @path, if its own file is gone and this is the same. */
void symbols_offer_file(struct module *module, const char *path);
/*
 * With inlined calls, and up to main(). A script's @lines come before the first
 * frame of its interpreter.
 */
const struct stack *symbols_stack(const struct code_address *addresses,
				  size_t count, const struct script_line *lines,
				  size_t line_count);
/* The @depth frames from index @from on, as a stack of their own. */
const struct stack *symbols_substack(const struct stack *stack, size_t from,
				     size_t depth);
/* Frees every module and stack. */
void symbols_clear(void);

#endif
