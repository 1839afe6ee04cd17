// SPDX-License-Identifier: MIT
#include "check/journal/picks.h"

#include <string.h>

#include "util/macros.h"

#define FEW_INDICES 36
#define WIDEST 65536

static struct picks picks;
static size_t known_batch;

void picks_begin(void)
{
	known_batch = ALL_BATCHES;
}

static uint32_t index_at(const struct index_array *array, uint32_t i)
{
	const unsigned char *at =
		(const unsigned char *)array->data + (size_t)i * array->size;
	uint16_t half;
	uint32_t word;

	if (array->size == 1)
		return *at;
	if (array->size == 2) {
		memcpy(&half, at, sizeof(half));
		return half;
	}
	memcpy(&word, at, sizeof(word));
	return word;
}

static void find_runs(const struct index_array *array, uint32_t lowest,
		      uint32_t width, int64_t base)
{
	static bool picked[WIDEST + 1];

	memset(picked, 0, width + 1);
	for (uint32_t i = 0; i < array->count; i++) {
		uint32_t index = index_at(array, i);

		if (index - lowest < width &&
		    !(array->restarts && index == array->restart_index))
			picked[index - lowest] = true;
	}
	picks.count = 0;
	for (bool *at = picked; picks.count < MAX_RUNS &&
				(at = memchr(at, true, picked + width - at));) {
		int64_t first = base + lowest + (at - picked);
		bool *end = rawmemchr(at, false);

		picks.runs[picks.count++] =
			(struct span){ first, first + (end - at) - 1 };
		at = end;
	}
}

const struct picks *picks_of(const struct draw *draw, size_t batch, bool worth)
{
	const struct batch *each = &draw->batches[batch];
	struct index_array array;
	struct span indices;

	if (known_batch == batch)
		return &picks;
	if (each->count > FEW_INDICES && !worth)
		return NULL;
	indices = reach_indices(draw, batch);
	if (indices.last - indices.first >= WIDEST)
		return NULL;
	array = reach_index_array(draw, each);
	find_runs(&array, indices.first, indices.last - indices.first + 1,
		  each->base_vertex);
	known_batch = batch;
	return &picks;
}
