// SPDX-License-Identifier: MIT
#include "device/embedded/aliasable.h"

#include <errno.h>
#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/sysinfo.h>
#include <unistd.h>

#include "util/list.h"
#include "util/lock.h"
#include "util/macros.h"

#define PAGES_AT_ONCE 1024

struct region {
	struct list link;
	uint8_t *data;
	size_t length;
	uint8_t *copy; /* For the child, during fork(). May be MAP_FAILED. */
};

static struct lock regions_lock; /* Guards @regions. Held across fork(). */
static struct list regions = LIST_INIT(regions);

static void *map_shared(size_t length)
{
	return mmap(NULL, length, PROT_READ | PROT_WRITE,
		    MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
}

void *aliasable_map(size_t length)
{
	struct region *region = malloc(sizeof(*region));
	void *data = region ? map_shared(length) : MAP_FAILED;

	if (data == MAP_FAILED) {
		free(region);
		return MAP_FAILED;
	}
	*region = (struct region){ .data = data, .length = length };
	lock_acquire(&regions_lock);
	list_add(&region->link, &regions);
	lock_release(&regions_lock);
	return data;
}

void aliasable_unmap(void *data)
{
	struct region *region;

	lock_acquire(&regions_lock);
	list_for_each_entry(region, &regions, link) {
		if (region->data == data) {
			list_remove(&region->link);
			munmap(data, region->length);
			free(region);
			break;
		}
	}
	lock_release(&regions_lock);
}

/* mincore() cannot tell a page in swap from one that was never written. */
static bool swap_is_empty(void)
{
	struct sysinfo system;

	return !sysinfo(&system) && system.freeswap == system.totalswap;
}

static bool is_zero(const uint8_t *bytes, size_t size)
{
	return !bytes[0] && !memcmp(bytes, bytes + 1, size - 1);
}

/* Reading a page that is missing would allocate it, so those are passed over. */
static void copy_pages(uint8_t *to, uint8_t *from, size_t count)
{
	size_t page = getpagesize();
	unsigned char resident[PAGES_AT_ONCE];

	if (mincore(from, count * page, resident) || !swap_is_empty())
		memset(resident, 1, count);
	for (size_t i = 0; i < count; i++, from += page, to += page)
		if (resident[i] & 1 && !is_zero(from, page))
			memcpy(to, from, page);
}

/* In the child it would be too late, as the parent goes on writing. */
static void copy_before_fork(void)
{
	size_t page = getpagesize();
	struct region *region;
	int error = errno;

	lock_acquire(&regions_lock);
	list_for_each_entry(region, &regions, link) {
		region->copy = map_shared(region->length);
		if (region->copy == MAP_FAILED)
			continue;
		for (size_t at = 0; at < region->length;
		     at += PAGES_AT_ONCE * page)
			copy_pages(region->copy + at, region->data + at,
				   MIN((region->length - at) / page,
				       PAGES_AT_ONCE));
	}
	errno = error;
}

static void drop_copies_in_parent(void)
{
	struct region *region;

	list_for_each_entry(region, &regions, link)
		if (region->copy != MAP_FAILED)
			munmap(region->copy, region->length);
	lock_release(&regions_lock);
}

static void take_copies_in_child(void)
{
	struct region *region;

	list_for_each_entry(region, &regions, link)
		if (region->copy != MAP_FAILED)
			mremap(region->copy, region->length, region->length,
			       MREMAP_MAYMOVE | MREMAP_FIXED, region->data);
	lock_release(&regions_lock);
}

/* Before the library's other handlers, so that fork() takes this lock last. */
__attribute__((constructor(101))) static void add_fork_handlers(void)
{
	pthread_atfork(copy_before_fork, drop_copies_in_parent,
		       take_copies_in_child);
}
