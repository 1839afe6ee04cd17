// SPDX-License-Identifier: GPL-2.0 OR MIT

/**
 * DOC: The heap
 *
 * A heap is one sparse shmem file and an allocator for ranges of it. Holes are
 * kept in bins by size, eight to each power of two, so that allocating and
 * freeing take constant time; drm_mm's three trees would cost more than the
 * rest of an object does.
 *
 * Freed pages stay in the file and in the client's page tables, which saves a
 * fault and a clearing for each one that is used again. gemgl_reclaim.c decides
 * when they go.
 */

#include <linux/bitmap.h>
#include <linux/file.h>
#include <linux/shmem_fs.h>
#include <linux/sizes.h>

#include "gemgl_compat.h"
#include "gemgl_heap.h"

#define GEMGL_HEAP_ALIGN 64
/* Left free at the end, for a client that maps beyond its last object. */
#define GEMGL_HEAP_SLACK SZ_64M
/* From this size a range has its own pages, so that all of it can be purged. */
#define GEMGL_HEAP_LARGE SZ_128K
/* Holes of one bin to try before going on to a bin of larger ones. */
#define GEMGL_BIN_TRIES 4

#define GEMGL_CACHE_MAX (SZ_128M / PAGE_SIZE)
/* A full cache is trimmed to here, so that not every free pays for a purge. */
#define GEMGL_CACHE_TRIMMED (GEMGL_CACHE_MAX - SZ_4M / PAGE_SIZE)

static pgoff_t page_below(u64 offset)
{
	return offset >> PAGE_SHIFT;
}

static pgoff_t page_above(u64 offset)
{
	return page_below(offset + PAGE_SIZE - 1);
}

static u64 page_start(pgoff_t page)
{
	return (u64)page << PAGE_SHIFT;
}

static unsigned long whole_pages(u64 start, u64 end)
{
	return max(page_below(end), page_above(start)) - page_above(start);
}

static unsigned int bin_for_size(u64 size)
{
	u64 units = size / GEMGL_HEAP_ALIGN;
	unsigned int shift = fls64(units | 8) - 4;

	return min_t(u64, shift * 8 + (units >> shift), GEMGL_HEAP_BINS - 1);
}

static struct gemgl_range *last_range(struct gemgl_heap *heap)
{
	return list_prev_entry(&heap->head, link);
}

/* A hole's size and cached pages may change only while it is not filed. */
static void hole_file(struct gemgl_heap *heap, struct gemgl_range *hole)
{
	if (hole->cached)
		list_add_tail(&hole->lru_link, &heap->lru);

	if (hole->end == hole->hole_end || hole == last_range(heap)) {
		hole->bins = NULL;
		return;
	}

	if (hole->cached || !whole_pages(hole->end, hole->hole_end))
		hole->bins = &heap->warm;
	else
		hole->bins = &heap->cold;
	hole->bin = bin_for_size(hole->hole_end - hole->end);
	hlist_add_head(&hole->bin_link, &hole->bins->holes[hole->bin]);
	__set_bit(hole->bin, hole->bins->occupied);
}

static void hole_unfile(struct gemgl_range *hole)
{
	if (hole->cached)
		list_del(&hole->lru_link);

	if (hole->bins) {
		hlist_del(&hole->bin_link);
		if (hlist_empty(&hole->bins->holes[hole->bin]))
			__clear_bit(hole->bin, hole->bins->occupied);
	}
}

static bool hole_fits(const struct gemgl_range *hole, u64 size, u64 align)
{
	return ALIGN(hole->end, align) + size <= hole->hole_end;
}

static struct gemgl_range *bins_find(struct gemgl_bins *bins, u64 size,
				     u64 align)
{
	unsigned long bin = bin_for_size(size);
	struct gemgl_range *hole;

	for_each_set_bit_from(bin, bins->occupied, GEMGL_HEAP_BINS) {
		unsigned int tries = GEMGL_BIN_TRIES;

		hlist_for_each_entry(hole, &bins->holes[bin], bin_link) {
			if (hole_fits(hole, size, align))
				return hole;
			if (!--tries)
				break;
		}
	}
	return NULL;
}

/* Prefer pages that are there already, then a heap that does not grow. */
static struct gemgl_range *heap_find_hole(struct gemgl_heap *heap, u64 size,
					  u64 align)
{
	struct gemgl_range *last = last_range(heap);
	struct gemgl_range *hole = bins_find(&heap->warm, size, align);

	if (hole)
		return hole;
	if (!hole_fits(last, size, align))
		return bins_find(&heap->cold, size, align);
	if (page_start(last->cached) >= size / 2)
		return last;
	return bins_find(&heap->cold, size, align) ?: last;
}

static int heap_track_pages(struct gemgl_heap *heap, pgoff_t end)
{
	unsigned long bits, *bitmap;

	if (end <= heap->used_pages_bits)
		return 0;

	bits = roundup_pow_of_two(max(end, GEMGL_CACHE_MAX / 8));
	bitmap = kvzalloc(bits / BITS_PER_BYTE, GFP_KERNEL_ACCOUNT);
	if (!bitmap)
		return -ENOMEM;

	if (heap->used_pages)
		bitmap_copy(bitmap, heap->used_pages, heap->used_pages_bits);
	kvfree(heap->used_pages);
	heap->used_pages = bitmap;
	heap->used_pages_bits = bits;
	return 0;
}

/*
 * Count the used pages from *@page to @end, but no more than @most. *@page is
 * left after the last one counted.
 */
static unsigned long heap_count_used(struct gemgl_heap *heap, pgoff_t *page,
				     pgoff_t end, unsigned long most)
{
	unsigned long count = 0;

	while (count < most) {
		pgoff_t run = find_next_bit(heap->used_pages, end, *page);

		if (run >= end)
			break;
		*page = find_next_zero_bit(heap->used_pages,
					   min(end, run + most - count), run);
		count += *page - run;
	}
	return count;
}

static void heap_purge(struct gemgl_heap *heap, pgoff_t first, pgoff_t end)
{
	u64 start = page_start(first), size = page_start(end - first);

	/* Truncation would unmap them too, but with a TLB flush for each. */
	unmap_mapping_range(heap->shmem->f_mapping, start, size, 0);
	shmem_truncate_range(file_inode(heap->shmem), start, start + size - 1);
}

static void heap_uncache(struct gemgl_heap *heap, unsigned long pages)
{
	heap->cached -= pages;
	heap->reclaim.low = min(heap->reclaim.low, heap->cached);
}

/* Purge from the top: the next allocation takes the bottom of the hole. */
static void hole_trim(struct gemgl_heap *heap, struct gemgl_range *hole,
		      unsigned long pages)
{
	pgoff_t end = min(page_below(hole->hole_end), heap->used_pages_bits);
	pgoff_t first = page_above(hole->end);

	heap_count_used(heap, &first, end, hole->cached - pages);
	heap_purge(heap, first, end);
	bitmap_clear(heap->used_pages, first, end - first);
	if (hole == last_range(heap))
		heap->fresh = min(heap->fresh, page_start(first));

	hole_unfile(hole);
	hole->cached -= pages;
	hole_file(heap, hole);
	heap_uncache(heap, pages);
}

/* Give up to @pages cached pages back to the system. Returns how many went. */
unsigned long gemgl_heap_trim(struct gemgl_heap *heap, unsigned long pages)
{
	unsigned long left;

	lockdep_assert_held(&heap->lock);

	pages = min(pages, heap->cached);
	for (left = pages; left;) {
		struct gemgl_range *hole;
		unsigned long step;

		hole = list_first_entry(&heap->lru, typeof(*hole), lru_link);
		step = min(left, hole->cached);
		hole_trim(heap, hole, step);
		left -= step;
		cond_resched();
	}
	return pages;
}

/*
 * Mark the pages that @range takes from @hole as used, and find out whether
 * the range reads as zero. Returns how many of them were cached.
 */
static unsigned long heap_take_pages(struct gemgl_heap *heap,
				     const struct gemgl_range *hole,
				     const struct gemgl_range *range,
				     bool *zeroed)
{
	pgoff_t end = min(page_above(range->end), page_below(hole->hole_end));
	pgoff_t first = page_above(hole->end), cursor = first;
	unsigned long pages, cached;

	*zeroed = range->start >= heap->fresh;
	if (first >= end)
		return 0;

	pages = end - first;
	if (pages == 1)
		cached = test_bit(first, heap->used_pages);
	else
		cached = heap_count_used(heap, &cursor, end, hole->cached);
	if (cached == pages)
		return cached;

	bitmap_set(heap->used_pages, first, pages);
	if (range->start == page_start(first) &&
	    range->end <= page_start(end) && cached < DIV_ROUND_UP(pages, 4)) {
		/* A few old pages would make the client clear all the new. */
		if (cached)
			heap_purge(heap, first, end);
		*zeroed = true;
	}
	return cached;
}

/* Fails with -ENOSPC or -ENOMEM. The caller keeps @range until it is freed. */
int gemgl_heap_alloc(struct gemgl_heap *heap, struct gemgl_range *range,
		     u64 size, bool own_pages, bool *zeroed)
{
	u64 align = GEMGL_HEAP_ALIGN;
	struct gemgl_range *hole;
	unsigned long reused;
	int ret = -ENOSPC;

	if (own_pages || size >= GEMGL_HEAP_LARGE)
		align = PAGE_SIZE;
	size = ALIGN(size, align);

	mutex_lock(&heap->lock);

	hole = heap_find_hole(heap, size, align);
	if (!hole)
		goto out;

	range->start = ALIGN(hole->end, align);
	range->end = range->start + size;
	ret = heap_track_pages(heap, page_above(range->end));
	if (ret)
		goto out;

	reused = heap_take_pages(heap, hole, range, zeroed);
	heap_uncache(heap, reused);
	heap->fresh = max(heap->fresh, range->end);

	hole_unfile(hole);
	range->hole_end = hole->hole_end;
	range->cached = hole->cached - reused;
	hole->hole_end = range->start;
	hole->cached = 0;
	list_add(&range->link, &hole->link);
	hole_file(heap, hole);
	hole_file(heap, range);
out:
	mutex_unlock(&heap->lock);
	return ret;
}

void gemgl_heap_free(struct gemgl_heap *heap, struct gemgl_range *range)
{
	struct gemgl_range *hole;
	unsigned long freed;

	mutex_lock(&heap->lock);

	hole = list_prev_entry(range, link);
	freed = whole_pages(hole->end, range->hole_end) -
		whole_pages(hole->end, range->start) -
		whole_pages(range->end, range->hole_end);

	hole_unfile(hole);
	hole_unfile(range);
	list_del(&range->link);
	hole->hole_end = range->hole_end;
	hole->cached += freed + range->cached;
	hole_file(heap, hole);

	heap->cached += freed;
	if (heap->cached > GEMGL_CACHE_MAX)
		gemgl_heap_trim(heap, heap->cached - GEMGL_CACHE_TRIMMED);
	if (freed && !heap->reclaim.ticking)
		gemgl_reclaim_start_ticking(heap);

	mutex_unlock(&heap->lock);
}

/* Pages of an object that was never touched were never there to be kept. */
u64 gemgl_heap_cached_bytes(struct gemgl_heap *heap)
{
	unsigned long cached;

	mutex_lock(&heap->lock);
	cached = heap->cached;
	mutex_unlock(&heap->lock);

	return page_start(
		min(cached, READ_ONCE(heap->shmem->f_mapping->nrpages)));
}

/* The mapping is plain shmem from here on, and does not hold the DRM file. */
int gemgl_heap_mmap(struct gemgl_heap *heap, struct vm_area_struct *vma,
		    pgoff_t pgoff)
{
	pgoff_t pages = page_below(heap->size);

	if (!(vma->vm_flags & VM_MAYSHARE) || pgoff > pages ||
	    vma_pages(vma) > pages - pgoff)
		return -EINVAL;

	/* A core dump would allocate every page of a sparse window. */
	vm_flags_set(vma, VM_DONTDUMP);
	vma->vm_pgoff = pgoff;
	vma_set_file(vma, heap->shmem);
	return call_mmap(heap->shmem, vma);
}

struct gemgl_heap *gemgl_heap_create(u64 size)
{
	struct gemgl_heap *heap;
	struct file *shmem;

	shmem = shmem_file_setup("gemgl-heap", size, VM_NORESERVE);
	/* shmem says ENOSPC when there is no memory for the inode. */
	if (IS_ERR(shmem))
		return ERR_PTR(-ENOMEM);

	heap = gemgl_reclaim_alloc_heap();
	if (!heap) {
		fput(shmem);
		return ERR_PTR(-ENOMEM);
	}

	heap->shmem = shmem;
	heap->size = size;
	mutex_init(&heap->lock);
	INIT_LIST_HEAD(&heap->head.link);
	heap->head.hole_end = size - GEMGL_HEAP_SLACK;
	INIT_LIST_HEAD(&heap->lru);
	return heap;
}

/* Every range must have been freed. Mappings that remain read as zero. */
void gemgl_heap_destroy(struct gemgl_heap *heap)
{
	struct file *shmem = heap->shmem;
	unsigned long *used_pages = heap->used_pages;

	WARN_ON(!list_empty(&heap->head.link));
	heap_purge(heap, 0, page_below(heap->size));
	gemgl_reclaim_free_heap(heap);

	kvfree(used_pages);
	fput(shmem);
}
