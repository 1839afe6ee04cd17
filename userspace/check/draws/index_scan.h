/* SPDX-License-Identifier: MIT */
/* The lowest and the highest of an array of indices. */
#ifndef GEMGL_CHECK_DRAWS_INDEX_SCAN_H
#define GEMGL_CHECK_DRAWS_INDEX_SCAN_H

#include <stdbool.h>
#include <stdint.h>

struct index_array {
	const void *data; /* At any alignment. */
	uint32_t count;
	uint32_t size; /* Of one index: 1, 2 or 4. */
	bool restarts;
	uint32_t restart_index;
};

/* Restart indices are left out. With no others, @min is above @max. */
struct index_range {
	uint32_t min, max;
};

/* Adds @bias to each index first, modulo 2^32. Only 4-byte indices take one. */
struct index_range index_scan(const struct index_array *array, uint32_t bias);
/* With no bias. The result is kept for the contents' @version, unless that is 0. */
struct index_range index_scan_cached(const struct index_array *array,
				     uint32_t version);

#endif
