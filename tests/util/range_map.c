// SPDX-License-Identifier: MIT
/* The map of util/range_map.h, against an array with a value for each byte. */
#include <stdlib.h>
#include <string.h>

#include "tap.h"
#include "util/range_map.h"

#define BYTES 96
#define STEPS 100000

static unsigned char reference[BYTES]; /* 0 where there is no value. */

static bool holds_reference(const struct range_map *map)
{
	unsigned char bytes[BYTES] = { 0 };
	struct range last = { 0 };

	range_map_for_each(range, map, 0, UINT64_MAX) {
		if (range->start >= range->end || range->start < last.end ||
		    (range->start == last.end && range->value == last.value))
			return false;
		memset(bytes + range->start, (int)range->value,
		       range->end - range->start);
		last = *range;
	}
	return !memcmp(bytes, reference, BYTES);
}

static bool answers_like_reference(const struct range_map *map, uint64_t start,
				   uint64_t end)
{
	uint64_t expected = 0, visited = 0;
	bool covered = true;

	for (uint64_t i = start; i < end; i++) {
		covered &= reference[i] != 0;
		expected += reference[i] &&
			    (i == start || reference[i] != reference[i - 1]);
	}
	range_map_for_each(range, map, start, end)
		visited++;
	return visited == expected &&
	       covered == range_map_covers(map, start, end);
}

static void test_random_changes(void)
{
	struct range_map map = { 0 };
	unsigned int seed = 1, step;

	for (step = 0; step < STEPS; step++) {
		uint64_t start = rand_r(&seed) % BYTES;
		uint64_t size = rand_r(&seed) % (BYTES - start + 1);
		int value = rand_r(&seed) % 4;
		uint64_t end = start + (step % 8 ? size % 6 : size);

		if (!answers_like_reference(&map, start, end) ||
		    !(value ? range_map_set(&map, start, end, value) :
			      range_map_remove(&map, start, end)))
			break;
		memset(reference + start, value, end - start);
		if (!holds_reference(&map))
			break;
	}
	tap_check(step == STEPS, "random changes agree with the reference");
	range_map_clear(&map);
}

static void test_full_map(void)
{
	const uint64_t end = 4ull * RANGE_MAP_MOST;
	struct range_map map = { 0 };

	for (uint64_t start = 0; start < end; start += 4)
		range_map_set(&map, start, start + 3, 1);
	tap_check(!range_map_set(&map, end, end + 1, 1) &&
			  !range_map_remove(&map, 1, 2) &&
			  map.count == RANGE_MAP_MOST &&
			  range_map_covers(&map, 0, 3),
		  "a full map refuses another range, and stays as it was");
	tap_check(range_map_set(&map, 3, 4, 1) &&
			  range_map_set(&map, end, UINT64_MAX, 1),
		  "joining two ranges makes room");
	range_map_clear(&map);
}

int main(void)
{
	test_random_changes();
	test_full_map();
	return tap_finish();
}
