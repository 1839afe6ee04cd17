// SPDX-License-Identifier: MIT
#include "check/maps/maps.h"

#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "check/maps/alias.h"
#include "check/maps/strays.h"
#include "check/objects/index.h"
#include "check/objects/versions.h"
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

/*
 * An alias takes five system calls. Where maps are sampled, a stack gets one
 * after a pause, and every so often; a prime keeps out of step with loops.
 */
#define SAMPLING_PAUSE_NS 1000000
#define SAMPLING_PERIOD 31
#define SHORT_CANARY 64
#define CANARY_PERIOD 16

struct map {
	unsigned char *data; /* The store's alias, if any. NULL when free. */
	void *store; /* Set if the next map is worth preparing for. */
	void *origin; /* The store, in any case. */
	uint64_t size;
	struct traits traits;
	uint32_t name;
	uint32_t next; /* Among the closed or the free; an index plus 1. */
	ledger_ref created, mapped, unmapped, label;
	uint32_t canary_size;
	bool is_alias;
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
		   enum touch access, int64_t offset, ledger_ref at)
{
	findings_add(&(struct occurrence){
		.facts = {
		.kind = kind,
		.object = KIND_BUFFER,
		.name = map->name,
		.size = map->size,
		.traits = map->traits,
		.access = { access, offset },
		.stacks[STACK_AT] = at,
		.stacks[STACK_UNMAPPED] = map->unmapped,
		.stacks[STACK_MAPPED] = map->mapped,
		.stacks[STACK_CREATED] = map->created,
		},
		.variant = access,
		.label = ledger_text(map->label),
		.command = map->closed_by,
	});
}

/* Never 0, 0xff or ASCII, and no two neighbours alike, so any fill shows. */
static const unsigned char *canary(void)
{
	static unsigned char bytes[SHORT_CANARY];

	for (size_t i = 0; !bytes[SHORT_CANARY - 1]; i++)
		bytes[i] = 0x85 + i % CANARY_PERIOD * 7;
	return bytes;
}

static void set_canary(struct map *map, size_t size)
{
	map->canary_size = size;
	for (size_t i = 0; i < map->canary_size; i += SHORT_CANARY)
		memcpy(map->data + map->size + i, canary(),
		       MIN(map->canary_size - i, SHORT_CANARY));
}

/* The offset of the first byte that was written over, or 0. */
static uint64_t find_damage(const struct map *map)
{
	const unsigned char *tail = map->data + map->size;

	for (size_t i = 0; i < map->canary_size; i += SHORT_CANARY) {
		if (!memcmp(tail + i, canary(),
			    MIN(map->canary_size - i, SHORT_CANARY)))
			continue;
		while (i + 1 < map->canary_size &&
		       tail[i] == canary()[i % SHORT_CANARY])
			i++;
		return map->size + i;
	}
	return 0;
}

static void report_damage(struct map *map, uint64_t offset)
{
	if (!offset)
		return;
	report(map, FINDING_OVERRUN, TOUCH_CANARY, (int64_t)offset, 0);
	map->canary_size = 0;
}

static void free_map(uint32_t index)
{
	struct map *map = &pool.maps[index - 1];

	ledger_free(map->label);
	*map = (struct map){ .next = pool.first_free };
	pool.first_free = index;
}

static void release_oldest_closed(void)
{
	uint32_t index = pool.oldest_closed;
	struct map *map = &pool.maps[index - 1];

	alias_release(map->data, mapped_size(map));
	pool.closed_bytes -= reserved_size(map);
	pool.closed_count--;
	pool.oldest_closed = map->next;
	free_map(index);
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

static bool deserves_alias(ledger_ref ref)
{
	struct ledger_stack *stack = ledger_at(ref);
	uint64_t now_ns;

	if (!stack || ++stack->maps <= MAPS_BEFORE_SAMPLING ||
	    !session->settings.samples_maps)
		return true;
	now_ns = session_time_ns();
	if (stack->maps % SAMPLING_PERIOD &&
	    now_ns - stack->guarded_ns < SAMPLING_PAUSE_NS)
		return false;
	stack->guarded_ns = now_ns;
	return true;
}

void *maps_open(const struct observed *observed, void *store, uint64_t offset,
		uint64_t length, bool shared, bool padded)
{
	const struct ledger_object *buffer =
		index_find_object(observed->object);
	struct map map = {
		.origin = store,
		.size = observed->size,
		.name = observed->name,
		.traits = buffer ? buffer->traits : (struct traits){},
		.created = buffer ? buffer->created : 0,
		.store = !shared && length >= ALIAS_LARGE ? store : NULL,
	};
	uint32_t index = pool.first_free;
	size_t slack = mapped_size(&map) - map.size;

	if (!map.size)
		return (char *)store + offset;
	ledger->maps++;
	map.mapped = stack_of_call();
	/* With no room for a canary, only a guard page can show an overrun. */
	map.is_alias = deserves_alias(map.mapped) ||
		       (!slack && !padded && !shared);
	if (!pool.maps)
		pool.maps = pages_alloc(MAX_MAPS * sizeof(map));
	if (pool.maps && pool.open.count < MAX_OPEN)
		map.data = map.is_alias ? alias_open(observed->object, store,
						     mapped_size(&map), offset,
						     length) :
					  store;
	if (!map.data) {
		ledger->flags |= LEDGER_UNGUARDED;
		return (char *)store + offset;
	}

	ledger->passed_maps += !map.is_alias;
	map.label = ledger_add_text(observed->label);
	if (!shared)
		set_canary(&map, map.is_alias ? slack :
						MIN(slack ?: SHORT_CANARY,
						    SHORT_CANARY));

	if (index)
		pool.first_free = pool.maps[index - 1].next;
	else
		index = ++pool.used;
	pool.maps[index - 1] = map;
	ledger_index(&pool.open, POINTER_KEY(observed->object), index);
	return map.data + offset;
}

void maps_note_range(const struct buffer_access *range)
{
	uint32_t index =
		lookup_get(&pool.open, POINTER_KEY(range->buffer.object));

	if (index)
		strays_mapped(range, pool.maps[index - 1].mapped,
			      pool.maps[index - 1].is_alias);
}

static void close_alias(uint32_t index, const void *object)
{
	const struct map *map = &pool.maps[index - 1];
	uint64_t limit = closed_bytes_limit();

	if (!alias_close(map->data, mapped_size(map), object, map->store))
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

void maps_close(const struct observed *observed, void *pointer,
		const char *command)
{
	uint32_t index =
		lookup_remove(&pool.open, POINTER_KEY(observed->object));
	struct map *map;
	uint64_t damage;

	versions_note_unmap(observed);
	strays_unmapped(observed, command);
	if (!index)
		return;
	map = &pool.maps[index - 1];
	damage = find_damage(map);
	if (map->is_alias || damage) {
		map->unmapped = stack_of_call();
		memcpy(map->closed_by, command,
		       strnlen(command, sizeof(map->closed_by) - 1));
		report_damage(map, damage);
	}
	if (map->is_alias)
		close_alias(index, observed->object);
	else
		free_map(index);
}

void maps_check_fault(const void *address, enum touch access)
{
	for (uint32_t i = 0; i < pool.used; i++) {
		struct map *map = &pool.maps[i];
		uintptr_t offset = (uintptr_t)address - (uintptr_t)map->data;

		if (!map->is_alias ||
		    offset + page_size() >= reserved_size(map))
			continue;
		report(map,
		       *map->closed_by ? FINDING_USE_AFTER_UNMAP :
					 FINDING_OVERRUN,
		       access, (intptr_t)offset, stack_of_fault());
		/* The way to the guard page led over it. One finding will do. */
		map->canary_size = 0;
		ledger->flags |= LEDGER_FAULTED;
		return;
	}
}

void maps_check_open(void)
{
	strays_check_all();
	for (uint32_t i = 0; i < pool.used; i++)
		if (pool.maps[i].data && !*pool.maps[i].closed_by)
			report_damage(&pool.maps[i],
				      find_damage(&pool.maps[i]));
}

/* The aliases themselves stay, as a forked child may use the pointers. */
void maps_forget(void)
{
	for (uint32_t i = 0; i < pool.used; i++) {
		const struct map *map = &pool.maps[i];

		if (map->is_alias && !*map->closed_by)
			alias_inherit(map->data, mapped_size(map), map->origin);
	}
	if (pool.maps)
		munmap(pool.maps, MAX_MAPS * sizeof(*pool.maps));
	alias_forget();
	strays_forget();
	lookup_clear(&pool.open);
	pool = (struct map_pool){};
}
