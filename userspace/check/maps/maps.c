// SPDX-License-Identifier: MIT
#include "check/maps/maps.h"

#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "check/maps/alias.h"
#include "check/objects/index.h"
#include "check/record/findings.h"
#include "check/record/ledger.h"
#include "check/stack/stack.h"
#include "util/macros.h"

/* An alias costs two of the 65,530 mappings that a process may have. */
#define MAX_OPEN 8192
/* Closed aliases keep their addresses, so that a late access still faults. */
#define MAX_CLOSED 4096
#define MAX_CLOSED_BYTES (sizeof(void *) > 4 ? 64ull << 30 : 64ull << 20)
#define MAX_MAPS (MAX_OPEN + MAX_CLOSED)

struct map {
	unsigned char *data; /* An alias of the store. NULL in a free slot. */
	void *store; /* Set if the next map is worth preparing for. */
	uint64_t size;
	uint32_t name;
	uint32_t next; /* Among the closed or the free; an index plus 1. */
	ledger_ref created, mapped, unmapped, label;
	bool has_canary;
	char closed_by[40]; /* Empty while it is open. */
};

static struct map_pool {
	struct map *maps;
	struct lookup open; /* By object, to an index plus 1. */
	uint32_t used;
	uint32_t first_free;
	uint32_t oldest_closed, newest_closed, closed_count;
	uint64_t closed_bytes;
} pool;

static size_t page_size(void)
{
	return getpagesize();
}

static size_t mapped_size(const struct map *map)
{
	return ALIGN_UP(map->size, page_size());
}

static size_t reserved_size(const struct map *map)
{
	return mapped_size(map) + 2 * page_size();
}

static void report(const struct map *map, enum finding_kind kind,
		   enum access access, int64_t offset, ledger_ref at)
{
	findings_add(&(struct occurrence){
		.facts = {
		.kind = kind,
		.object = KIND_BUFFER,
		.access = access,
		.name = map->name,
		.size = map->size,
		.offset = offset,
		.stacks[STACK_AT] = at,
		.stacks[STACK_UNMAPPED] = map->unmapped,
		.stacks[STACK_MAPPED] = map->mapped,
		.stacks[STACK_CREATED] = map->created,
		},
		.label = ledger_text(map->label),
		.command = map->closed_by,
	});
}

/* Never 0, 0xff or ASCII, and no two neighbours alike, so any fill shows. */
static unsigned char canary_byte(size_t offset)
{
	return 0x85 + offset % 16 * 7;
}

static void check_canary(struct map *map)
{
	size_t end = map->has_canary ? mapped_size(map) : 0;

	for (size_t i = map->size; i < end; i++) {
		if (map->data[i] != canary_byte(i)) {
			report(map, FINDING_OVERRUN, ACCESS_CANARY, (int64_t)i,
			       0);
			map->has_canary = false;
			break;
		}
	}
}

static void release_oldest_closed(void)
{
	uint32_t index = pool.oldest_closed;
	struct map *map = &pool.maps[index - 1];

	alias_release(map->data, mapped_size(map));
	ledger_free(map->label);
	pool.closed_bytes -= reserved_size(map);
	pool.closed_count--;
	pool.oldest_closed = map->next;
	*map = (struct map){ .next = pool.first_free };
	pool.first_free = index;
}

static uint64_t closed_bytes_limit(void)
{
	struct rlimit limit;

	/* Under `ulimit -v`, address space is the program's to use. */
	if (!getrlimit(RLIMIT_AS, &limit) &&
	    limit.rlim_cur / 64 < MAX_CLOSED_BYTES)
		return limit.rlim_cur / 64;
	return MAX_CLOSED_BYTES;
}

void *maps_open(const struct observed *observed, void *store, uint64_t offset,
		uint64_t length, bool shared)
{
	const struct ledger_object *buffer =
		index_find_object(observed->object);
	struct map map = {
		.size = observed->size,
		.name = observed->name,
		.created = buffer ? buffer->created : 0,
		.store = !shared && length >= ALIAS_LARGE ? store : NULL,
		.has_canary = !shared,
	};
	uint32_t index = pool.first_free;

	if (!map.size)
		return (char *)store + offset;
	if (!pool.maps)
		pool.maps = pages_alloc(MAX_MAPS * sizeof(map));
	if (pool.maps && pool.open.count < MAX_OPEN)
		map.data = alias_open(observed->object, store,
				      mapped_size(&map), offset, length);
	if (!map.data) {
		ledger->flags |= LEDGER_UNGUARDED;
		return (char *)store + offset;
	}

	map.mapped = stack_of_call();
	map.label = ledger_add_text(observed->label);
	for (size_t i = map.size; !shared && i < mapped_size(&map); i++)
		map.data[i] = canary_byte(i);

	if (index)
		pool.first_free = pool.maps[index - 1].next;
	else
		index = ++pool.used;
	pool.maps[index - 1] = map;
	ledger_index(&pool.open, LOOKUP_KEY((uintptr_t)observed->object, 0),
		     index);
	return map.data + offset;
}

void maps_close(const struct observed *observed, void *pointer,
		const char *command)
{
	struct lookup_key key = LOOKUP_KEY((uintptr_t)observed->object, 0);
	uint32_t index = lookup_get(&pool.open, key);
	uint64_t limit = closed_bytes_limit();
	struct map *map;

	if (!index)
		return;
	lookup_remove(&pool.open, key);
	map = &pool.maps[index - 1];
	map->unmapped = stack_of_call();
	snprintf(map->closed_by, sizeof(map->closed_by), "%s", command);
	check_canary(map);
	if (!alias_close(map->data, mapped_size(map), observed->object,
			 map->store))
		ledger->flags |= LEDGER_UNGUARDED;

	while (pool.closed_count == MAX_CLOSED ||
	       (pool.closed_count &&
		pool.closed_bytes + reserved_size(map) > limit))
		release_oldest_closed();
	if (pool.closed_count++)
		pool.maps[pool.newest_closed - 1].next = index;
	else
		pool.oldest_closed = index;
	pool.newest_closed = index;
	pool.closed_bytes += reserved_size(map);
}

void maps_check_fault(const void *address, enum access access)
{
	for (uint32_t i = 0; i < pool.used; i++) {
		struct map *map = &pool.maps[i];
		uintptr_t offset = (uintptr_t)address - (uintptr_t)map->data;

		if (!map->data || offset + page_size() >= reserved_size(map))
			continue;
		report(map,
		       *map->closed_by ? FINDING_USE_AFTER_UNMAP :
					 FINDING_OVERRUN,
		       access, (intptr_t)offset, stack_of_fault());
		/* The way to the guard page led over it. One finding will do. */
		map->has_canary = false;
		ledger->flags |= LEDGER_FAULTED;
		return;
	}
}

void maps_check_canaries(void)
{
	for (uint32_t i = 0; i < pool.used; i++)
		if (pool.maps[i].data && !*pool.maps[i].closed_by)
			check_canary(&pool.maps[i]);
}

/* The aliases themselves stay, as a forked child may use the pointers. */
void maps_forget(void)
{
	if (pool.maps)
		munmap(pool.maps, MAX_MAPS * sizeof(*pool.maps));
	alias_forget();
	lookup_clear(&pool.open);
	pool = (struct map_pool){};
}
