/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_ALLOCATOR_H
#define GEMGL_ALLOCATOR_H

#include <linux/list.h>
#include <linux/mm.h>
#include <linux/sizes.h>

#define GEMGL_HEAP_ALIGN 64
#define GEMGL_HEAP_BINS 192
#define GEMGL_CACHE_MAX (SZ_128M / PAGE_SIZE)

struct gemgl_allocator;

/* Makes the pages from @first up to @end read as zero. */
typedef void gemgl_purge_fn(struct gemgl_allocator *alloc, pgoff_t first,
			    pgoff_t end);

/*
 * An allocated part of a heap, and the hole that follows it. A hole needs no
 * memory of its own this way, so freeing cannot fail.
 */
struct gemgl_range {
	struct list_head link;
	u64 start;
	u64 end;

	u64 hole_end;
	/* Whole pages in the hole that have been used since they were purged. */
	unsigned long cached;
	/* In &gemgl_allocator.lru while @cached is not zero. */
	struct list_head lru_link;
	/* In a bin, unless the hole is empty or the heap's last. */
	struct hlist_node bin_link;
	struct gemgl_bins *bins;
	unsigned int bin;
};

/* Holes by size class. */
struct gemgl_bins {
	unsigned long count;
	DECLARE_BITMAP(occupied, GEMGL_HEAP_BINS);
	struct hlist_head holes[GEMGL_HEAP_BINS];
};

struct gemgl_allocator {
	gemgl_purge_fn *purge;

	/* An empty range at offset 0. It heads the list, in address order. */
	struct gemgl_range head;
	/* Nothing from here up has been handed out since it was last zero. */
	u64 fresh;

	/* Set for each page that is cached or has a range in it. */
	unsigned long *used_pages;
	unsigned long used_pages_bits;
	unsigned long cached;
	/* The least that @cached has been since gemgl_allocator_take_low(). */
	unsigned long low;
	/* Holes with cached pages, the least recently changed first. */
	struct list_head lru;

	/* A cold hole has whole pages, none of them cached. The rest are warm. */
	struct gemgl_bins warm;
	struct gemgl_bins cold;
};

void gemgl_allocator_init(struct gemgl_allocator *alloc, u64 size,
			  gemgl_purge_fn *purge);
void gemgl_allocator_fini(struct gemgl_allocator *alloc);
int gemgl_allocator_alloc(struct gemgl_allocator *alloc,
			  struct gemgl_range *range, u64 size, bool own_pages,
			  bool *zeroed);
void gemgl_allocator_free(struct gemgl_allocator *alloc,
			  struct gemgl_range *range);
void gemgl_allocator_trim(struct gemgl_allocator *alloc, unsigned long pages);
unsigned long gemgl_allocator_take_low(struct gemgl_allocator *alloc);

#endif /* GEMGL_ALLOCATOR_H */
