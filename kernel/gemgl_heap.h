/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_HEAP_H
#define GEMGL_HEAP_H

#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/types.h>
#include <linux/workqueue.h>

struct vm_area_struct;

#define GEMGL_HEAP_BINS 192
#define GEMGL_IDLE_TICKS 4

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
	/* In &gemgl_heap.lru while @cached is not zero. */
	struct list_head lru_link;
	/* In a bin, unless the hole is empty or the heap's last. */
	struct hlist_node bin_link;
	struct gemgl_bins *bins;
	unsigned int bin;
};

/* Holes by size class. */
struct gemgl_bins {
	DECLARE_BITMAP(occupied, GEMGL_HEAP_BINS);
	struct hlist_head holes[GEMGL_HEAP_BINS];
};

/* What gemgl_reclaim.c keeps for each heap. */
struct gemgl_reclaim {
	struct list_head shrinker_link;
	struct delayed_work tick;
	bool ticking;
	/* The fewest cached pages since the last tick, and in those before. */
	unsigned long low;
	unsigned long past_lows[GEMGL_IDLE_TICKS];
};

struct gemgl_heap {
	struct file *shmem;
	u64 size;

	/* Guards all below and every range. Reclaim only ever tries it. */
	struct mutex lock;
	/* An empty range at offset 0. It heads the list, in address order. */
	struct gemgl_range head;
	/* Nothing from here up has been handed out since it was last zero. */
	u64 fresh;

	/* Set for each page that is cached or has a range in it. */
	unsigned long *used_pages;
	unsigned long used_pages_bits;
	unsigned long cached;
	/* Holes with cached pages, the least recently changed first. */
	struct list_head lru;

	struct gemgl_reclaim reclaim;

	/* A cold hole has whole pages, none of them cached. The rest are warm. */
	struct gemgl_bins warm;
	struct gemgl_bins cold;
};

struct gemgl_heap *gemgl_heap_create(u64 size);
void gemgl_heap_destroy(struct gemgl_heap *heap);
int gemgl_heap_mmap(struct gemgl_heap *heap, struct vm_area_struct *vma,
		    pgoff_t pgoff);
int gemgl_heap_alloc(struct gemgl_heap *heap, struct gemgl_range *range,
		     u64 size, bool own_pages, bool *zeroed);
void gemgl_heap_free(struct gemgl_heap *heap, struct gemgl_range *range);
unsigned long gemgl_heap_trim(struct gemgl_heap *heap, unsigned long pages);
u64 gemgl_heap_cached_bytes(struct gemgl_heap *heap);

int gemgl_reclaim_init(void);
void gemgl_reclaim_exit(void);
struct gemgl_heap *gemgl_reclaim_alloc_heap(void);
void gemgl_reclaim_free_heap(struct gemgl_heap *heap);
void gemgl_reclaim_start_ticking(struct gemgl_heap *heap);

#endif /* GEMGL_HEAP_H */
