// SPDX-License-Identifier: MIT
#include "check/draws/index_scan.h"

#include "check/record/lookup.h"
#include "util/macros.h"

/* GCC vectorizes at -O2 only a loop whose count it knows. */
#define BLOCK 128
#define CACHE_SLOTS 4096

/* The loop has no branch: a restart index is made one that cannot win. */
#define DEFINE_SCAN(bits)                                                      \
	typedef uint##bits##_t index##bits                                     \
		__attribute__((aligned(1), may_alias));                        \
                                                                               \
	static inline __attribute__((always_inline)) void widen##bits(         \
		struct index_range *range, const struct index_array *array,    \
		size_t first, size_t count, uint##bits##_t bias)               \
	{                                                                      \
		const index##bits *at = (const index##bits *)array->data;      \
		uint##bits##_t restart = array->restart_index;                 \
		uint##bits##_t restarts =                                      \
			-(array->restarts && restart == array->restart_index); \
		uint##bits##_t min = UINT##bits##_MAX, max = 0;                \
                                                                               \
		for (size_t i = 0; i < count; i++) {                           \
			uint##bits##_t index = at[first + i];                  \
			uint##bits##_t skip = -(index == restart) & restarts;  \
			uint##bits##_t low = (index + bias) | skip;            \
			uint##bits##_t high = (index + bias) & ~skip;          \
                                                                               \
			min = MIN(min, low);                                   \
			max = MAX(max, high);                                  \
		}                                                              \
		if (min <= max) {                                              \
			range->min = MIN(range->min, min);                     \
			range->max = MAX(range->max, max);                     \
		}                                                              \
	}                                                                      \
                                                                               \
	static struct index_range scan##bits(const struct index_array *array,  \
					     uint32_t bias)                    \
	{                                                                      \
		struct index_range range = { UINT32_MAX, 0 };                  \
		size_t done = 0;                                               \
                                                                               \
		for (; array->count - done >= BLOCK; done += BLOCK)            \
			widen##bits(&range, array, done, BLOCK, bias);         \
		widen##bits(&range, array, done, array->count - done, bias);   \
		return range;                                                  \
	}

DEFINE_SCAN(8)
DEFINE_SCAN(16)
DEFINE_SCAN(32)

struct index_range index_scan(const struct index_array *array, uint32_t bias)
{
	if (array->size == 1)
		return scan8(array, 0);
	return array->size == 2 ? scan16(array, 0) : scan32(array, bias);
}

/* A new range takes the slot of whichever had it. */
static struct cached_range {
	struct index_array array;
	uint32_t version;
	struct index_range range;
} cache[CACHE_SLOTS];

static bool is_same(const struct index_array *a, const struct index_array *b)
{
	return a->data == b->data && a->count == b->count &&
	       a->size == b->size && a->restarts == b->restarts &&
	       a->restart_index == b->restart_index;
}

struct index_range index_scan_cached(const struct index_array *array,
				     uint32_t version)
{
	uint64_t hash =
		hash_word(hash_word(0, (uintptr_t)array->data), array->count);
	struct cached_range *slot = &cache[hash % CACHE_SLOTS];

	if (!version)
		return index_scan(array, 0);
	if (slot->version != version || !is_same(&slot->array, array))
		*slot = (struct cached_range){ *array, version,
					       index_scan(array, 0) };
	return slot->range;
}
