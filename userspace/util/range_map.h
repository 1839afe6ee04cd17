/* SPDX-License-Identifier: MIT */
/*
 * A value for each of some ranges of bytes. The ranges are kept in a sorted
 * array, and neighbours with one value are joined, so memory follows their number
 * and not their length. That memory is util/pool.h's, and needs its lock.
 *
 * Every range runs from @start up to, but not including, @end.
 */
#ifndef GEMGL_UTIL_RANGE_MAP_H
#define GEMGL_UTIL_RANGE_MAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Bounds a map's memory, and the time that one change takes. */
#define RANGE_MAP_MOST 4096

struct range {
	uint64_t start, end;
	uint64_t value;
};

/* Zeroed memory is an empty map. */
struct range_map {
	struct range *ranges;
	uint32_t count, capacity;
};

/* Visits the ranges that overlap, uncut. The body must not change the map. */
#define range_map_for_each(range, map, start, end)                           \
	for (const struct range *(range) = range_map_first(map, start, end); \
	     (range); (range) = range_map_next(map, range, end))

/*
 * These replace what the bytes had. They return false and change nothing if
 * memory runs out, or if the map would have more than RANGE_MAP_MOST ranges.
 */
bool range_map_set(struct range_map *map, uint64_t start, uint64_t end,
		   uint64_t value);
bool range_map_remove(struct range_map *map, uint64_t start, uint64_t end);
/* Takes out every range whose value is less than @least. */
void range_map_remove_below(struct range_map *map, uint64_t least);
/* Frees the map's memory, and leaves it empty. */
void range_map_clear(struct range_map *map);

/* The lowest range that overlaps, or NULL. It is valid until the next change. */
const struct range *range_map_first(const struct range_map *map, uint64_t start,
				    uint64_t end);

static inline const struct range *range_map_next(const struct range_map *map,
						 const struct range *range,
						 uint64_t end)
{
	range++;
	return range < map->ranges + map->count && range->start < end ? range :
									NULL;
}

/* Does every one of the bytes have a value? */
bool range_map_covers(const struct range_map *map, uint64_t start,
		      uint64_t end);

#endif
