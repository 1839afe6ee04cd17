// SPDX-License-Identifier: MIT
#include "util/range_map.h"

#include <string.h>

#include "util/macros.h"
#include "util/pool.h"

/* The index of the first range that ends after @offset, or the count. */
static uint32_t index_after(const struct range_map *map, uint64_t offset)
{
	uint32_t low = 0, high = map->count;

	while (low < high) {
		uint32_t middle = (low + high) / 2;

		if (map->ranges[middle].end > offset)
			high = middle;
		else
			low = middle + 1;
	}
	return low;
}

static bool reserve(struct range_map *map, uint32_t count)
{
	uint32_t capacity = MIN(MAX(count, 2 * map->capacity), RANGE_MAP_MOST);
	struct range *ranges;

	if (count <= map->capacity)
		return true;
	if (count > capacity)
		return false;
	ranges = pool_grow(map->ranges, map->capacity * sizeof(*ranges),
			   capacity * sizeof(*ranges));
	if (!ranges)
		return false;
	map->ranges = ranges;
	map->capacity = capacity;
	return true;
}

/* Adds @piece after the @count that there are, and returns the new count. */
static uint32_t append(struct range *pieces, uint32_t count, struct range piece)
{
	if (count && pieces[count - 1].end == piece.start &&
	    pieces[count - 1].value == piece.value) {
		pieces[count - 1].end = piece.end;
		return count;
	}
	pieces[count] = piece;
	return count + 1;
}

/* The ranges that overlap or touch give way to at most three pieces. */
static bool replace(struct range_map *map, uint64_t start, uint64_t end,
		    const uint64_t *value)
{
	uint32_t first = start ? index_after(map, start - 1) : 0, past = first;
	struct range pieces[3];
	uint32_t count = 0;

	if (start >= end)
		return true;
	while (past < map->count && map->ranges[past].start <= end)
		past++;

	if (past > first && map->ranges[first].start < start) {
		pieces[count] = map->ranges[first];
		pieces[count++].end = start;
	}
	if (value)
		count = append(pieces, count,
			       (struct range){ start, end, *value });
	if (past > first && map->ranges[past - 1].end > end) {
		struct range tail = map->ranges[past - 1];

		tail.start = end;
		count = append(pieces, count, tail);
	}

	if (!count && past == first)
		return true;
	if (!reserve(map, map->count - (past - first) + count))
		return false;
	if (first + count != past)
		memmove(map->ranges + first + count, map->ranges + past,
			(map->count - past) * sizeof(*pieces));
	memcpy(map->ranges + first, pieces, count * sizeof(*pieces));
	map->count += count - (past - first);
	return true;
}

bool range_map_set(struct range_map *map, uint64_t start, uint64_t end,
		   uint64_t value)
{
	const struct range *only = map->ranges;

	/* A draw that is repeated sets the one range again. */
	if (map->count == 1 && only->start == start && only->end == end) {
		map->ranges->value = value;
		return true;
	}
	return replace(map, start, end, &value);
}

bool range_map_remove(struct range_map *map, uint64_t start, uint64_t end)
{
	return replace(map, start, end, NULL);
}

void range_map_remove_below(struct range_map *map, uint64_t least)
{
	uint32_t kept = 0;

	for (uint32_t i = 0; i < map->count; i++)
		if (map->ranges[i].value >= least)
			map->ranges[kept++] = map->ranges[i];
	map->count = kept;
}

void range_map_clear(struct range_map *map)
{
	pool_free(map->ranges, map->capacity * sizeof(*map->ranges));
	*map = (struct range_map){ 0 };
}

const struct range *range_map_first(const struct range_map *map, uint64_t start,
				    uint64_t end)
{
	uint32_t i = index_after(map, start);

	if (start >= end || i == map->count || map->ranges[i].start >= end)
		return NULL;
	return &map->ranges[i];
}

bool range_map_covers(const struct range_map *map, uint64_t start, uint64_t end)
{
	uint64_t reached = start;

	range_map_for_each(range, map, start, end) {
		if (range->start > reached)
			return false;
		reached = range->end;
	}
	return reached >= end;
}
