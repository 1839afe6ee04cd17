/* SPDX-License-Identifier: MIT */
/*
 * The symbols, compilation units and functions of one file, by address. libdw
 * searches each of these from the start every time, which is too slow for a
 * program with thousands of call sites. Each table is made when first needed.
 */
#ifndef GEMGL_CLI_SYMBOLS_CODE_INDEX_H
#define GEMGL_CLI_SYMBOLS_CODE_INDEX_H

#include <elfutils/libdwfl.h>

/* Functions that lie deeper in the tree of a unit are not found. */
#define MAX_NESTING 64

/* What the file says of one address. What it does not say is NULL or 0. */
struct code_location {
	const char *symbol;
	Dwarf_Die *unit;
	Dwarf_Addr pc; /* The address as the unit gives it. */
	/* The innermost function, then each that it was inlined into. */
	Dwarf_Die functions[MAX_NESTING];
	int function_count;
};

struct code_index *code_index_create(Dwfl_Module *module);
void code_index_destroy(struct code_index *index);
void code_index_find(struct code_index *index, uint64_t address,
		     struct code_location *location);

#endif
