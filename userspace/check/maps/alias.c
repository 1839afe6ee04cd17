// SPDX-License-Identifier: MIT
/*
 * Faulting a large alias in at each map would halve the frame rate of a program
 * that streams vertices. So closing one moves its page tables to a new address,
 * where they are parked until the next map hands that address out. The kernel
 * moves a whole table in one step if the mapping ends on a table boundary and
 * has the table to itself (from Linux 6.7; before, it moves each entry).
 */
#include "check/maps/alias.h"

#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

#include "check/record/lookup.h"
#include "util/macros.h"

#define RESERVE_FLAGS (MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE)
#define MAX_POPULATE MIB(4)
#define MAX_INHERITED 32768

static struct parked {
	const void *object; /* NULL in an empty slot. */
	void *store;
	unsigned char *alias;
	size_t size;
} parked[32];
static size_t next_to_evict;

/* Those that were open at a fork(), here or in an ancestor. They never close. */
static struct inherited {
	void *store;
	unsigned char *alias;
	size_t size;
} * inherited;
static size_t inherited_count;

/* Addresses with a guard page behind them, and one in front or a gap. */
static unsigned char *reserve(size_t size)
{
	size_t page = getpagesize();
	size_t table = page * (page / sizeof(uint64_t));
	size_t room = size + (size < ALIAS_LARGE ? 2 * page : 4 * table);
	unsigned char *start =
		mmap(NULL, room, PROT_NONE, RESERVE_FLAGS, -1, 0);
	unsigned char *end;

	if (start == MAP_FAILED)
		return NULL;
	if (size < ALIAS_LARGE)
		return start + page;
	end = start + room - table - (uintptr_t)(start + room) % table;
	munmap(start, end - size - start);
	munmap(end + page, start + room - end - page);
	return end - size;
}

void alias_release(unsigned char *alias, size_t size)
{
	size_t page = getpagesize(), front = size < ALIAS_LARGE ? page : 0;

	munmap(alias - front, front + size + page);
}

/* An @old_size of 0 maps the pages a second time. */
static unsigned char *remap(void *from, size_t old_size, size_t size, int flags)
{
	unsigned char *to = reserve(size);

	if (to &&
	    mremap(from, old_size, size, MREMAP_MAYMOVE | MREMAP_FIXED | flags,
		   to) == MAP_FAILED) {
		alias_release(to, size);
		return NULL;
	}
	return to;
}

static struct parked *find_parked(const void *object)
{
	for (size_t i = 0; i < ARRAY_SIZE(parked); i++)
		if (parked[i].object == object)
			return &parked[i];
	return NULL;
}

static void evict(struct parked *slot)
{
	if (slot && slot->object) {
		alias_release(slot->alias, slot->size);
		slot->object = NULL;
	}
}

unsigned char *alias_open(const void *object, void *store, size_t size,
			  size_t offset, size_t length)
{
	size_t start = ALIGN_DOWN(offset, getpagesize());
	struct parked *slot = find_parked(object);
	unsigned char *alias;

	if (slot && slot->store == store && slot->size == size) {
		slot->object = NULL;
		return slot->alias;
	}
	evict(slot);
	alias = remap(store, 0, size, 0);
#ifdef MADV_POPULATE_READ
	/* Writes fault one page at a time. This maps many, and writable. */
	if (alias && length > (size_t)getpagesize() && length <= MAX_POPULATE)
		madvise(alias + start, offset + length - start,
			MADV_POPULATE_READ);
#endif
	return alias;
}

bool alias_close(unsigned char *alias, size_t size, const void *object,
		 void *store)
{
	/* The old addresses stay mapped, or another thread could get them. */
	unsigned char *moved =
		store ? remap(alias, size, size, MREMAP_DONTUNMAP) : NULL;

	if (moved) {
		struct parked *slot = find_parked(NULL);

		if (!slot)
			slot = &parked[next_to_evict++ % ARRAY_SIZE(parked)];
		evict(slot);
		*slot = (struct parked){ object, store, moved, size };
	}
	/* Replacing the mapping, not protecting it, lets the store's file go. */
	return mmap(alias, size, PROT_NONE, RESERVE_FLAGS | MAP_FIXED, -1, 0) !=
	       MAP_FAILED;
}

void alias_store_changed(const void *object)
{
	evict(find_parked(object));
}

void alias_inherit(unsigned char *alias, size_t size, void *store)
{
	if (!inherited)
		inherited = pages_alloc(MAX_INHERITED * sizeof(*inherited));
	if (inherited && inherited_count < MAX_INHERITED)
		inherited[inherited_count++] =
			(struct inherited){ store, alias, size };
}

void alias_forget(void)
{
	for (size_t i = 0; i < inherited_count; i++)
		mremap(inherited[i].store, 0, inherited[i].size,
		       MREMAP_MAYMOVE | MREMAP_FIXED, inherited[i].alias);
	for (size_t i = 0; i < ARRAY_SIZE(parked); i++)
		evict(&parked[i]);
}
