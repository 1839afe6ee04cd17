/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_HEAP_H
#define GEMGL_HEAP_H

#include <linux/mutex.h>

#include "gemgl_allocator.h"

struct gemgl_heap {
	struct file *shmem;
	u64 size;

	/* Guards the rest, every range, and the counters of the heap's client. */
	struct mutex lock;
	struct gemgl_allocator allocator;
	/* Freed, but the allocator has not been told. */
	struct gemgl_range *lingering;
};

struct gemgl_heap *gemgl_heap_create(u64 size);
void gemgl_heap_destroy(struct gemgl_heap *heap);
int gemgl_heap_mmap(struct gemgl_heap *heap, struct vm_area_struct *vma,
		    pgoff_t pgoff);

/* The caller of these holds the lock. */
u64 gemgl_heap_cached_bytes(struct gemgl_heap *heap);

/* After this the heap knows of no range that has been freed. */
static inline void gemgl_heap_settle(struct gemgl_heap *heap)
{
	if (heap->lingering)
		gemgl_allocator_free(&heap->allocator, heap->lingering);
	heap->lingering = NULL;
}

/*
 * Fails with -ENOSPC or -ENOMEM, and settles the heap either way. @range may be
 * the one that was freed last.
 */
static inline int gemgl_heap_alloc(struct gemgl_heap *heap,
				   struct gemgl_range *range, u64 size,
				   bool own_pages, bool *zeroed)
{
	u64 align = own_pages ? PAGE_SIZE : GEMGL_HEAP_ALIGN;

	if (range == heap->lingering && IS_ALIGNED(range->start, align) &&
	    range->end - range->start == ALIGN(size, align)) {
		heap->lingering = NULL;
		*zeroed = false;
		return 0;
	}

	gemgl_heap_settle(heap);
	return gemgl_allocator_alloc(&heap->allocator, range, size, own_pages,
				     zeroed);
}

/*
 * The caller keeps @range until the heap is settled or another range is freed.
 * Returns whether reclaim may have work to do.
 */
static inline bool gemgl_heap_free(struct gemgl_heap *heap,
				   struct gemgl_range *range)
{
	gemgl_heap_settle(heap);
	if (range->end - range->start > PAGE_SIZE)
		return gemgl_allocator_free(&heap->allocator, range);

	heap->lingering = range;
	return true;
}

/* For reclaim. These take the lock, and count in pages. */
unsigned long gemgl_heap_trim(struct gemgl_heap *heap, unsigned long pages);
unsigned long gemgl_heap_take_low(struct gemgl_heap *heap);

static inline unsigned long gemgl_heap_peek_cached(struct gemgl_heap *heap)
{
	/* An estimate, for callers that cannot take the lock. */
	return data_race(heap->allocator.cached);
}

static inline bool gemgl_heap_is_busy(struct gemgl_heap *heap)
{
	return mutex_is_locked(&heap->lock);
}

#endif /* GEMGL_HEAP_H */
