// SPDX-License-Identifier: GPL-2.0 OR MIT

/**
 * DOC: The allocator
 *
 * Hands out ranges of a heap, and knows which of the pages in its holes have
 * been used since they were last purged: those are cached. Holes are kept in
 * bins by size, eight to each power of two, so that allocating and freeing take
 * constant time; drm_mm's three trees would cost more than the rest of an
 * object does.
 *
 * It touches no page and takes no lock. Its owner does both.
 */

#include <linux/bitmap.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "gemgl_allocator.h"

/* From this size a range has its own pages, so that all of it can be purged. */
#define GEMGL_HEAP_LARGE SZ_128K
/* Holes of one bin to try before going on to a bin of larger ones. */
#define GEMGL_BIN_TRIES 4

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

static struct gemgl_range *last_range(struct gemgl_allocator *alloc)
{
	return list_prev_entry(&alloc->head, link);
}

/* A hole's size and cached pages may change only while it is not filed. */
static __always_inline void hole_file(struct gemgl_allocator *alloc,
				      struct gemgl_range *hole)
{
	if (hole->cached)
		list_add_tail(&hole->lru_link, &alloc->lru);

	if (hole->end == hole->hole_end || hole == last_range(alloc)) {
		hole->bins = NULL;
		return;
	}

	if (hole->cached || !whole_pages(hole->end, hole->hole_end))
		hole->bins = &alloc->warm;
	else
		hole->bins = &alloc->cold;
	hole->bin = bin_for_size(hole->hole_end - hole->end);
	hlist_add_head(&hole->bin_link, &hole->bins->holes[hole->bin]);
	__set_bit(hole->bin, hole->bins->occupied);
	hole->bins->count++;
}

static __always_inline void hole_unfile(struct gemgl_range *hole)
{
	if (hole->cached)
		list_del(&hole->lru_link);

	if (hole->bins) {
		hole->bins->count--;
		hlist_del(&hole->bin_link);
		if (hlist_empty(&hole->bins->holes[hole->bin]))
			__clear_bit(hole->bin, hole->bins->occupied);
	}
}

static bool hole_fits(const struct gemgl_range *hole, u64 size, u64 align)
{
	return ALIGN(hole->end, align) + size <= hole->hole_end;
}

static __always_inline struct gemgl_range *bins_find(struct gemgl_bins *bins,
						     u64 size, u64 align)
{
	struct gemgl_range *hole;
	unsigned long bin;

	/* The usual case in a heap that grows. */
	if (!bins->count)
		return NULL;

	bin = bin_for_size(size);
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
static struct gemgl_range *allocator_find_hole(struct gemgl_allocator *alloc,
					       u64 size, u64 align)
{
	struct gemgl_range *last = last_range(alloc);
	struct gemgl_range *hole = bins_find(&alloc->warm, size, align);

	if (hole)
		return hole;
	if (!hole_fits(last, size, align))
		return bins_find(&alloc->cold, size, align);
	if (page_start(last->cached) >= size / 2)
		return last;
	return bins_find(&alloc->cold, size, align) ?: last;
}

static int allocator_track_pages(struct gemgl_allocator *alloc, pgoff_t end)
{
	unsigned long bits, *bitmap;

	if (end <= alloc->used_pages_bits)
		return 0;

	bits = roundup_pow_of_two(max(end, GEMGL_CACHE_MAX / 8));
	bitmap = kvzalloc(bits / BITS_PER_BYTE, GFP_KERNEL_ACCOUNT);
	if (!bitmap)
		return -ENOMEM;

	if (alloc->used_pages)
		bitmap_copy(bitmap, alloc->used_pages, alloc->used_pages_bits);
	kvfree(alloc->used_pages);
	alloc->used_pages = bitmap;
	alloc->used_pages_bits = bits;
	return 0;
}

/*
 * Count the used pages from *@page to @end, but no more than @most. *@page is
 * left after the last one counted.
 */
static unsigned long allocator_count_used(struct gemgl_allocator *alloc,
					  pgoff_t *page, pgoff_t end,
					  unsigned long most)
{
	unsigned long count = 0;

	while (count < most) {
		pgoff_t run = find_next_bit(alloc->used_pages, end, *page);

		if (run >= end)
			break;
		*page = find_next_zero_bit(alloc->used_pages,
					   min(end, run + most - count), run);
		count += *page - run;
	}
	return count;
}

static void allocator_uncache(struct gemgl_allocator *alloc,
			      unsigned long pages)
{
	alloc->cached -= pages;
	alloc->low = min(alloc->low, alloc->cached);
}

/* Purge from the top: the next allocation takes the bottom of the hole. */
static void hole_trim(struct gemgl_allocator *alloc, struct gemgl_range *hole,
		      unsigned long pages)
{
	pgoff_t end = min(page_below(hole->hole_end), alloc->used_pages_bits);
	pgoff_t first = page_above(hole->end);

	allocator_count_used(alloc, &first, end, hole->cached - pages);
	alloc->purge(alloc, first, end);
	bitmap_clear(alloc->used_pages, first, end - first);
	if (hole == last_range(alloc))
		alloc->fresh = min(alloc->fresh, page_start(first));

	hole_unfile(hole);
	hole->cached -= pages;
	hole_file(alloc, hole);
	allocator_uncache(alloc, pages);
}

/* Purges up to @pages cached pages, the longest unused first. */
void gemgl_allocator_trim(struct gemgl_allocator *alloc, unsigned long pages)
{
	unsigned long left = min(pages, alloc->cached);

	while (left) {
		struct gemgl_range *hole;
		unsigned long step;

		hole = list_first_entry(&alloc->lru, typeof(*hole), lru_link);
		step = min(left, hole->cached);
		hole_trim(alloc, hole, step);
		left -= step;
		cond_resched();
	}
}

/*
 * Mark the pages that @range takes from @hole as used, and find out whether
 * the range reads as zero. Returns how many of them were cached.
 */
static unsigned long allocator_take_pages(struct gemgl_allocator *alloc,
					  const struct gemgl_range *hole,
					  const struct gemgl_range *range,
					  bool *zeroed)
{
	pgoff_t end = min(page_above(range->end), page_below(hole->hole_end));
	pgoff_t first = page_above(hole->end), cursor = first;
	unsigned long pages, cached;

	*zeroed = range->start >= alloc->fresh;
	if (first >= end)
		return 0;

	pages = end - first;
	if (pages == 1)
		cached = test_bit(first, alloc->used_pages);
	else
		cached =
			allocator_count_used(alloc, &cursor, end, hole->cached);
	if (cached == pages)
		return cached;

	bitmap_set(alloc->used_pages, first, pages);
	if (range->start == page_start(first) &&
	    range->end <= page_start(end) && cached < DIV_ROUND_UP(pages, 4)) {
		/* A few old pages would make the client clear all the new. */
		if (cached)
			alloc->purge(alloc, first, end);
		*zeroed = true;
	}
	return cached;
}

/* Fails with -ENOSPC or -ENOMEM. The caller keeps @range until it is freed. */
int gemgl_allocator_alloc(struct gemgl_allocator *alloc,
			  struct gemgl_range *range, u64 size, bool own_pages,
			  bool *zeroed)
{
	u64 align = GEMGL_HEAP_ALIGN;
	struct gemgl_range *hole;
	unsigned long reused;
	int ret;

	if (own_pages || size >= GEMGL_HEAP_LARGE)
		align = PAGE_SIZE;
	size = ALIGN(size, align);

	hole = allocator_find_hole(alloc, size, align);
	if (!hole)
		return -ENOSPC;

	range->start = ALIGN(hole->end, align);
	range->end = range->start + size;
	ret = allocator_track_pages(alloc, page_above(range->end));
	if (ret)
		return ret;

	reused = allocator_take_pages(alloc, hole, range, zeroed);
	allocator_uncache(alloc, reused);
	alloc->fresh = max(alloc->fresh, range->end);

	hole_unfile(hole);
	range->hole_end = hole->hole_end;
	range->cached = hole->cached - reused;
	hole->hole_end = range->start;
	hole->cached = 0;
	list_add(&range->link, &hole->link);
	hole_file(alloc, hole);
	hole_file(alloc, range);
	return 0;
}

void gemgl_allocator_free(struct gemgl_allocator *alloc,
			  struct gemgl_range *range)
{
	struct gemgl_range *hole;
	unsigned long freed;

	hole = list_prev_entry(range, link);
	freed = whole_pages(hole->end, range->hole_end) -
		whole_pages(hole->end, range->start) -
		whole_pages(range->end, range->hole_end);

	hole_unfile(hole);
	hole_unfile(range);
	list_del(&range->link);
	hole->hole_end = range->hole_end;
	hole->cached += freed + range->cached;
	hole_file(alloc, hole);

	alloc->cached += freed;
	if (alloc->cached > GEMGL_CACHE_MAX)
		gemgl_allocator_trim(alloc,
				     alloc->cached - GEMGL_CACHE_TRIMMED);
}

/* The fewest pages that have been cached since the last call. */
unsigned long gemgl_allocator_take_low(struct gemgl_allocator *alloc)
{
	unsigned long low = alloc->low;

	alloc->low = alloc->cached;
	return low;
}

/* @alloc must be zeroed. */
void gemgl_allocator_init(struct gemgl_allocator *alloc, u64 size,
			  gemgl_purge_fn *purge)
{
	alloc->purge = purge;
	INIT_LIST_HEAD(&alloc->head.link);
	alloc->head.hole_end = size;
	INIT_LIST_HEAD(&alloc->lru);
}

/* Every range must have been freed. */
void gemgl_allocator_fini(struct gemgl_allocator *alloc)
{
	WARN_ON(!list_empty(&alloc->head.link));
	kvfree(alloc->used_pages);
}
