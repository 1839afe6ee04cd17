/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_HEAP_H
#define GEMGL_HEAP_H

#include <linux/mutex.h>

#include "gemgl_allocator.h"

struct gemgl_heap {
	struct file *shmem;
	u64 size;

	/* Guards @allocator and every range. */
	struct mutex lock;
	struct gemgl_allocator allocator;
};

struct gemgl_heap *gemgl_heap_create(u64 size);
void gemgl_heap_destroy(struct gemgl_heap *heap);
int gemgl_heap_mmap(struct gemgl_heap *heap, struct vm_area_struct *vma,
		    pgoff_t pgoff);
int gemgl_heap_alloc(struct gemgl_heap *heap, struct gemgl_range *range,
		     u64 size, bool own_pages, bool *zeroed);
bool gemgl_heap_free(struct gemgl_heap *heap, struct gemgl_range *range);
u64 gemgl_heap_cached_bytes(struct gemgl_heap *heap);

/* For reclaim. These count in pages. */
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
