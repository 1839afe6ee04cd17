/* SPDX-License-Identifier: MIT */
/* Finds which of many ranges, which may overlap, contains an address. */
#ifndef GEMGL_CLI_SYMBOLS_RANGES_H
#define GEMGL_CLI_SYMBOLS_RANGES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* All zero is empty. */
struct ranges {
	struct range *added;
	size_t added_count;
	struct piece *pieces; /* Made by the first search. */
	size_t piece_count;
};

/*
 * @end is past the last address. Where ranges overlap, the one that was added
 * first counts. All must be added before the first search.
 */
void ranges_add(struct ranges *ranges, uint64_t start, uint64_t end,
		size_t value);
/* Sets @value if a range contains @address. Takes logarithmic time. */
bool ranges_find(struct ranges *ranges, uint64_t address, size_t *value);
void ranges_clear(struct ranges *ranges);

#endif
