// SPDX-License-Identifier: MIT
#include "check/contents/undefined_bytes.h"

#include "check/objects/index.h"
#include "check/record/findings.h"
#include "util/pool.h"

static struct lookup maps; /* By buffer. None of them is empty. */

static struct range_map *find(const struct observed *buffer)
{
	if (!maps.count)
		return NULL;
	return lookup_get_pointer(&maps, POINTER_KEY(buffer->object));
}

bool undefined_bytes_exist(void)
{
	return maps.count;
}

const struct range_map *undefined_bytes_of(const struct observed *buffer)
{
	return find(buffer);
}

static void destroy(struct range_map *map)
{
	range_map_clear(map);
	pool_free(map, sizeof(*map));
}

static struct range_map *create(const struct observed *buffer)
{
	struct range_map *map;

	/* Others write to a shared store. With no record, its end is not seen. */
	if (buffer->store || !index_find_object(buffer->object))
		return NULL;
	map = pool_alloc(sizeof(*map));
	if (map &&
	    !lookup_set(&maps, POINTER_KEY(buffer->object), (uintptr_t)map)) {
		destroy(map);
		return NULL;
	}
	return map;
}

static void give_up(const struct observed *buffer)
{
	findings_note(TOO_MANY_PARTS);
	undefined_bytes_forget(buffer);
}

void undefined_bytes_add(const struct observed *buffer, uint64_t start,
			 uint64_t end, union cause cause)
{
	struct range_map *map;

	if (start >= end)
		return;
	map = find(buffer) ?: create(buffer);
	if (map && !range_map_set(map, start, end, cause.word))
		give_up(buffer);
}

void undefined_bytes_remove(const struct observed *buffer, uint64_t start,
			    uint64_t end)
{
	struct range_map *map = find(buffer);

	if (!map)
		return;
	if (!range_map_remove(map, start, end))
		give_up(buffer);
	else if (!map->count)
		undefined_bytes_forget(buffer);
}

void undefined_bytes_copy(const struct observed *from, uint64_t from_start,
			  const struct observed *to, uint64_t to_start,
			  uint64_t size)
{
	uint64_t at = from_start, end = from_start + size;
	uint64_t shift = to_start - from_start;
	const struct range_map *map;
	const struct range *range;

	undefined_bytes_remove(to, to_start, to_start + size);
	/* The two may be one buffer, so no pointer is kept over a change. */
	while ((map = find(from)) && (range = range_map_first(map, at, end))) {
		uint64_t start = MAX(range->start, at);

		at = MIN(range->end, end);
		undefined_bytes_add(to, start + shift, at + shift,
				    cause_through_copy((union cause){
					    .word = range->value }));
	}
}

void undefined_bytes_forget(const struct observed *buffer)
{
	struct range_map *map = find(buffer);

	if (!map)
		return;
	lookup_remove(&maps, POINTER_KEY(buffer->object));
	destroy(map);
}

void undefined_bytes_forget_all(void)
{
	struct range_map *map;
	size_t cursor = 0;

	if (!maps.count)
		return;
	while ((map = lookup_next_pointer(&maps, &cursor)))
		destroy(map);
	lookup_clear(&maps);
}
