// SPDX-License-Identifier: MIT
/* The command's search of address ranges, against a plain scan. */
#include "check/record/lookup.h"
#include "cli/symbols/ranges.h"
#include "tap.h"

#define SPACE 100
#define MOST_RANGES 40

static uint64_t below(uint64_t limit)
{
	static uint64_t state;

	state = hash_word(state, 0);
	return state % limit;
}

static bool agrees_with_a_scan(size_t count, uint64_t longest, uint64_t base)
{
	uint64_t starts[MOST_RANGES], ends[MOST_RANGES];
	struct ranges ranges = {};
	bool agrees = true;

	for (size_t i = 0; i < count; i++) {
		starts[i] = base + below(SPACE);
		ends[i] = starts[i] + below(longest);
		ranges_add(&ranges, starts[i], ends[i], i);
	}
	for (uint64_t at = base; at < base + 2 * SPACE; at++) {
		size_t first = 0, found = count;

		while (first < count &&
		       (at < starts[first] || at >= ends[first]))
			first++;
		agrees &= ranges_find(&ranges, at, &found) == (first < count) &&
			  found == first;
	}
	ranges_clear(&ranges);
	return agrees;
}

int main(void)
{
	for (uint64_t longest = 3; longest < SPACE; longest *= 3) {
		bool agrees = true;

		for (size_t round = 0; round < 400; round++)
			agrees &= agrees_with_a_scan(
				round % MOST_RANGES, longest,
				round % 2 ? 0 : UINT64_MAX - 2 * SPACE);
		tap_check(
			agrees,
			"the first range is found among those shorter than %d",
			(int)longest);
	}
	return tap_finish();
}
