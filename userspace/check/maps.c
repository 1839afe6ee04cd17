// SPDX-License-Identifier: MIT
#include "check/maps.h"

#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "check/buffers.h"
#include "check/findings.h"
#include "check/ledger.h"
#include "check/stack.h"

/* An alias costs two of the 65,530 mappings that a process may have. */
#define MAX_OPEN 8192
/* Closed aliases keep their addresses, so that a late access still faults. */
#define MAX_CLOSED 4096
#define MAX_CLOSED_BYTES (sizeof(void *) > 4 ? 64ull << 30 : 64ull << 20)
#define MAX_ALIASES (MAX_OPEN + MAX_CLOSED)

#define RESERVE_FLAGS (MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE)

struct alias {
	unsigned char *data; /* The whole store. NULL in a free slot. */
	uint64_t size;
	uint32_t name;
	uint32_t next; /* Among the closed or the free; an index plus 1. */
	ledger_ref created, mapped, unmapped, label;
	bool has_canary;
	char closed_by[40]; /* Empty while it is open. */
};

static struct alias_pool {
	struct alias *aliases;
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

static size_t mapped_size(const struct alias *alias)
{
	return (alias->size + page_size() - 1) & ~(page_size() - 1);
}

static size_t reserved_size(const struct alias *alias)
{
	return mapped_size(alias) + 2 * page_size();
}

static void report(const struct alias *alias, enum finding_kind kind,
		   enum access access, int64_t offset, ledger_ref at)
{
	findings_add(&(struct occurrence){
		.kind = kind,
		.access = access,
		.name = alias->name,
		.size = alias->size,
		.offset = offset,
		.stacks[STACK_AT] = at,
		.stacks[STACK_UNMAPPED] = alias->unmapped,
		.stacks[STACK_MAPPED] = alias->mapped,
		.stacks[STACK_CREATED] = alias->created,
		.label = ledger_text(alias->label),
		.command = alias->closed_by,
	});
}

/* Never 0, 0xff or ASCII, and no two neighbours alike, so any fill shows. */
static unsigned char canary_byte(size_t offset)
{
	return 0x85 + offset % 16 * 7;
}

static void check_canary(struct alias *alias)
{
	size_t end = alias->has_canary ? mapped_size(alias) : 0;

	for (size_t i = alias->size; i < end; i++) {
		if (alias->data[i] != canary_byte(i)) {
			report(alias, FINDING_OVERRUN, ACCESS_CANARY,
			       (int64_t)i, 0);
			alias->has_canary = false;
			break;
		}
	}
}

static void release_oldest_closed(void)
{
	uint32_t index = pool.oldest_closed;
	struct alias *alias = &pool.aliases[index - 1];

	munmap(alias->data - page_size(), reserved_size(alias));
	ledger_free(alias->label);
	pool.closed_bytes -= reserved_size(alias);
	pool.closed_count--;
	pool.oldest_closed = alias->next;
	*alias = (struct alias){ .next = pool.first_free };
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

static bool map_alias(struct alias *alias, void *store)
{
	unsigned char *reserved = mmap(NULL, reserved_size(alias), PROT_NONE,
				       RESERVE_FLAGS, -1, 0);

	if (reserved == MAP_FAILED)
		return false;
	alias->data = reserved + page_size();
	if (mremap(store, 0, mapped_size(alias), MREMAP_MAYMOVE | MREMAP_FIXED,
		   alias->data) != MAP_FAILED)
		return true;
	munmap(reserved, reserved_size(alias));
	return false;
}

void *maps_open(const struct observed_buffer *observed, void *store,
		uint64_t offset, uint64_t length, bool shared)
{
	const struct ledger_buffer *buffer = buffers_find(observed);
	struct alias alias = {
		.size = observed->size,
		.name = observed->name,
		.created = buffer ? buffer->created : 0,
		.has_canary = !shared,
	};
	uint32_t index = pool.first_free;

	if (!alias.size)
		return (char *)store + offset;
	if (!pool.aliases)
		pool.aliases = pages_alloc(MAX_ALIASES * sizeof(alias));
	if (!pool.aliases || pool.open.count == MAX_OPEN ||
	    !map_alias(&alias, store)) {
		ledger->flags |= LEDGER_UNGUARDED;
		return (char *)store + offset;
	}

	alias.mapped = stack_of_call();
	alias.label = ledger_add_text(observed->label);
	for (size_t i = alias.size; !shared && i < mapped_size(&alias); i++)
		alias.data[i] = canary_byte(i);

	if (index)
		pool.first_free = pool.aliases[index - 1].next;
	else
		index = ++pool.used;
	pool.aliases[index - 1] = alias;
	ledger_index(&pool.open, LOOKUP_KEY((uintptr_t)observed->object, 0),
		     index);
	return alias.data + offset;
}

void maps_close(const struct observed_buffer *observed, void *pointer,
		const char *command)
{
	struct lookup_key key = LOOKUP_KEY((uintptr_t)observed->object, 0);
	uint32_t index = lookup_get(&pool.open, key);
	uint64_t limit = closed_bytes_limit();
	struct alias *alias;

	if (!index)
		return;
	lookup_remove(&pool.open, key);
	alias = &pool.aliases[index - 1];
	alias->unmapped = stack_of_call();
	snprintf(alias->closed_by, sizeof(alias->closed_by), "%s", command);
	check_canary(alias);
	/* Replacing the mapping, not protecting it, lets the store's file go. */
	if (mmap(alias->data, mapped_size(alias), PROT_NONE,
		 RESERVE_FLAGS | MAP_FIXED, -1, 0) == MAP_FAILED)
		ledger->flags |= LEDGER_UNGUARDED;

	while (pool.closed_count == MAX_CLOSED ||
	       (pool.closed_count &&
		pool.closed_bytes + reserved_size(alias) > limit))
		release_oldest_closed();
	if (pool.closed_count++)
		pool.aliases[pool.newest_closed - 1].next = index;
	else
		pool.oldest_closed = index;
	pool.newest_closed = index;
	pool.closed_bytes += reserved_size(alias);
}

void maps_check_fault(const void *address, enum access access)
{
	for (uint32_t i = 0; i < pool.used; i++) {
		struct alias *alias = &pool.aliases[i];
		uintptr_t offset = (uintptr_t)address - (uintptr_t)alias->data;

		if (!alias->data ||
		    offset + page_size() >= reserved_size(alias))
			continue;
		report(alias,
		       *alias->closed_by ? FINDING_USE_AFTER_UNMAP :
					   FINDING_OVERRUN,
		       access, (intptr_t)offset, stack_of_fault());
		/* The way to the guard page led over it. One finding will do. */
		alias->has_canary = false;
		ledger->flags |= LEDGER_FAULTED;
		return;
	}
}

void maps_check_canaries(void)
{
	for (uint32_t i = 0; i < pool.used; i++)
		if (pool.aliases[i].data && !*pool.aliases[i].closed_by)
			check_canary(&pool.aliases[i]);
}

/* The aliases themselves stay, as a forked child may use the pointers. */
void maps_forget(void)
{
	if (pool.aliases)
		munmap(pool.aliases, MAX_ALIASES * sizeof(*pool.aliases));
	lookup_clear(&pool.open);
	pool = (struct alias_pool){};
}
