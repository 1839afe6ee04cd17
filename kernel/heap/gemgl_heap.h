/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_HEAP_H
#define GEMGL_HEAP_H

#include <linux/mutex.h>

#include <drm/drm_gem.h>

#include "gemgl_allocator.h"

/* About 64 MiB of them. */
#define GEMGL_SPARES_MAX SZ_128K

/* An object that has a range of a heap, or had one and is now a spare. */
struct gemgl_heap_object {
	struct drm_gem_object gem;
	struct gemgl_range range;
	struct gemgl_heap_object *next_spare;
};

#define GEMGL_SPARES_PER_PAGE (PAGE_SIZE / sizeof(struct gemgl_heap_object))

/* An amount of what a heap keeps for reuse. */
struct gemgl_cached {
	unsigned long pages;
	unsigned long spares;
};

struct gemgl_heap {
	struct file *shmem;
	u64 size;

	/* Guards the rest, every range, and the counters of the heap's client. */
	struct mutex lock;
	struct gemgl_allocator allocator;
	/* The latest spare's range, if the allocator has not been told of it. */
	struct gemgl_range *last_freed;

	/* The latest first, each with a reference. */
	struct gemgl_heap_object *spares;
	unsigned long spare_count;
	/* The least that @spare_count has been since gemgl_heap_take_low(). */
	unsigned long spare_low;
};

struct gemgl_heap *gemgl_heap_create(u64 size);
void gemgl_heap_destroy(struct gemgl_heap *heap);
int gemgl_heap_mmap(struct gemgl_heap *heap, struct vm_area_struct *vma,
		    pgoff_t pgoff);

/* The caller of these holds the lock. */
u64 gemgl_heap_cached_bytes(struct gemgl_heap *heap);

/* After this the allocator knows of every range that has been freed. */
static inline void gemgl_heap_flush(struct gemgl_heap *heap)
{
	if (heap->last_freed)
		gemgl_allocator_free(&heap->allocator, heap->last_freed);
	heap->last_freed = NULL;
}

/*
 * The latest spare, or NULL. The caller gets its reference, and must allocate or
 * flush before it unlocks the heap.
 */
static inline struct gemgl_heap_object *
gemgl_heap_take_spare(struct gemgl_heap *heap)
{
	struct gemgl_heap_object *spare = heap->spares;

	if (spare) {
		heap->spares = spare->next_spare;
		heap->spare_count--;
		heap->spare_low = min(heap->spare_low, heap->spare_count);
	}
	return spare;
}

/* Fails with -ENOSPC or -ENOMEM, and flushes the heap either way. */
static inline int gemgl_heap_alloc(struct gemgl_heap *heap,
				   struct gemgl_range *range, u64 size,
				   bool own_pages, bool *zeroed)
{
	u64 align = own_pages ? PAGE_SIZE : GEMGL_HEAP_ALIGN;

	if (range == heap->last_freed && IS_ALIGNED(range->start, align) &&
	    range->end - range->start == ALIGN(size, align)) {
		heap->last_freed = NULL;
		*zeroed = false;
		return 0;
	}

	gemgl_heap_flush(heap);
	return gemgl_allocator_alloc(&heap->allocator, range, size, own_pages,
				     zeroed);
}

/* Frees the object's range, and keeps the object as a spare. */
static inline void gemgl_heap_free(struct gemgl_heap *heap,
				   struct gemgl_heap_object *object)
{
	gemgl_heap_flush(heap);
	if (object->range.end - object->range.start > PAGE_SIZE)
		gemgl_allocator_free(&heap->allocator, &object->range);
	else
		heap->last_freed = &object->range;

	if (heap->spare_count == GEMGL_SPARES_MAX)
		drm_gem_object_put(&gemgl_heap_take_spare(heap)->gem);
	drm_gem_object_get(&object->gem);
	object->next_spare = heap->spares;
	heap->spares = object;
	heap->spare_count++;
}

/* For reclaim. These take the lock. */
bool gemgl_heap_trim(struct gemgl_heap *heap, struct gemgl_cached most);
struct gemgl_cached gemgl_heap_take_low(struct gemgl_heap *heap);

/* In pages, the spares' too. For callers that cannot take the lock. */
static inline unsigned long gemgl_heap_peek_cached(struct gemgl_heap *heap)
{
	/* An estimate will do. */
	return data_race(heap->allocator.cached +
			 heap->spare_count / GEMGL_SPARES_PER_PAGE);
}

static inline bool gemgl_heap_is_busy(struct gemgl_heap *heap)
{
	return mutex_is_locked(&heap->lock);
}

#endif /* GEMGL_HEAP_H */
