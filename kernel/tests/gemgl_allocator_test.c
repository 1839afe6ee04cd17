// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The allocator by itself, over a model of the heap's memory. */

#include <kunit/test.h>
#include <linux/module.h>
#include <linux/prandom.h>
#include <linux/vmalloc.h>

#include "../heap/gemgl_allocator.c"

#define HEAP_SIZE SZ_512M
#define RANGES 64
#define UNIT GEMGL_HEAP_ALIGN

struct test_heap {
	struct gemgl_allocator alloc;
	struct kunit *test;
	struct gemgl_range ranges[RANGES];
	DECLARE_BITMAP(live, RANGES);
	unsigned long purged;
	/* A bit for each unit that has been handed out since it was purged. */
	DECLARE_BITMAP(dirty, HEAP_SIZE / UNIT);
};

static void test_purge(struct gemgl_allocator *alloc, pgoff_t first,
		       pgoff_t end)
{
	struct test_heap *heap = container_of(alloc, struct test_heap, alloc);
	int i;

	for (i = 0; i < RANGES; i++) {
		struct gemgl_range *range = &heap->ranges[i];

		if (test_bit(i, heap->live) && range->start < page_start(end) &&
		    range->end > page_start(first))
			KUNIT_FAIL(heap->test, "purged the range at %llu",
				   range->start);
	}
	bitmap_clear(heap->dirty, page_start(first) / UNIT,
		     page_start(end - first) / UNIT);
	heap->purged++;
}

static bool is_dirty(struct test_heap *heap, u64 start, u64 end)
{
	return find_next_bit(heap->dirty, end / UNIT, start / UNIT) <
	       end / UNIT;
}

/* Returns whether the range was said to be zero, and checks that. */
static bool take(struct test_heap *heap, int slot, u64 size, bool own_pages)
{
	struct gemgl_range *range = &heap->ranges[slot];
	struct kunit *test = heap->test;
	bool zeroed;

	KUNIT_ASSERT_EQ(test, 0,
			gemgl_allocator_alloc(&heap->alloc, range, size,
					      own_pages, &zeroed));
	__set_bit(slot, heap->live);
	KUNIT_ASSERT_GE(test, range->end - range->start, size);
	KUNIT_ASSERT_EQ(test, 0,
			(range->start | range->end) %
				(own_pages ? PAGE_SIZE : UNIT));
	KUNIT_ASSERT_FALSE(test,
			   zeroed && is_dirty(heap, range->start, range->end));
	bitmap_set(heap->dirty, range->start / UNIT,
		   (range->end - range->start) / UNIT);
	return zeroed;
}

static void give(struct test_heap *heap, int slot)
{
	/* It may be purged before the call returns. */
	__clear_bit(slot, heap->live);
	gemgl_allocator_free(&heap->alloc, &heap->ranges[slot]);
}

/* Ranges and holes tile the heap, and the cache is the holes' dirty pages. */
static void check(struct test_heap *heap)
{
	struct gemgl_range *range = &heap->alloc.head;
	struct kunit *test = heap->test;
	unsigned long total = 0;
	u64 at = 0;

	do {
		pgoff_t end = min(page_below(range->hole_end),
				  heap->alloc.used_pages_bits);
		unsigned long dirty = 0;
		pgoff_t page;

		KUNIT_ASSERT_EQ(test, range->start, at);
		KUNIT_ASSERT_LE(test, range->end, range->hole_end);
		for (page = page_above(range->end); page < end; page++)
			dirty += is_dirty(heap, page_start(page),
					  page_start(page + 1));
		KUNIT_ASSERT_EQ(test, range->cached, dirty);

		total += dirty;
		at = range->hole_end;
		range = list_next_entry(range, link);
	} while (range != &heap->alloc.head);

	KUNIT_ASSERT_EQ(test, at, HEAP_SIZE);
	KUNIT_ASSERT_EQ(test, heap->alloc.cached, total);
}

static void small_ranges_are_packed(struct kunit *test)
{
	struct test_heap *heap = test->priv;

	KUNIT_EXPECT_TRUE(test, take(heap, 0, 1, false));
	KUNIT_EXPECT_TRUE(test, take(heap, 1, 65, false));
	take(heap, 2, 1, true);
	take(heap, 3, 64, false);
	KUNIT_EXPECT_EQ(test, heap->ranges[1].start, 64);
	KUNIT_EXPECT_EQ(test, heap->ranges[2].start, PAGE_SIZE);
	/* In the gap that the alignment left. */
	KUNIT_EXPECT_EQ(test, heap->ranges[3].start, 192);

	give(heap, 1);
	KUNIT_EXPECT_EQ(test, heap->alloc.cached, 0);
	KUNIT_EXPECT_FALSE(test, take(heap, 1, 128, false));
	check(heap);
}

static void holes_merge(struct kunit *test)
{
	struct test_heap *heap = test->priv;
	int i;

	for (i = 0; i < 4; i++)
		take(heap, i, SZ_1M, false);
	give(heap, 0);
	KUNIT_EXPECT_EQ(test, heap->alloc.cached, SZ_1M / PAGE_SIZE);
	give(heap, 2);
	give(heap, 1);
	check(heap);

	KUNIT_EXPECT_FALSE(test, take(heap, 0, 3 * SZ_1M, false));
	KUNIT_EXPECT_EQ(test, heap->ranges[0].start, 0);
	KUNIT_EXPECT_EQ(test, heap->purged, 0);
}

static void full_heap_refuses(struct kunit *test)
{
	struct test_heap *heap = test->priv;
	struct gemgl_range range;
	bool zeroed;

	take(heap, 0, HEAP_SIZE - PAGE_SIZE, false);
	KUNIT_EXPECT_EQ(test, -ENOSPC,
			gemgl_allocator_alloc(&heap->alloc, &range,
					      PAGE_SIZE + 1, false, &zeroed));
	take(heap, 1, PAGE_SIZE, false);
	KUNIT_EXPECT_EQ(test, -ENOSPC,
			gemgl_allocator_alloc(&heap->alloc, &range, 1, false,
					      &zeroed));
	check(heap);
}

static void cache_is_bounded(struct kunit *test)
{
	struct test_heap *heap = test->priv;

	take(heap, 0, SZ_128M, false);
	take(heap, 1, PAGE_SIZE, false);
	give(heap, 0);
	KUNIT_EXPECT_EQ(test, heap->alloc.cached, GEMGL_CACHE_MAX);
	give(heap, 1);
	KUNIT_EXPECT_EQ(test, heap->alloc.cached, GEMGL_CACHE_TRIMMED);
	check(heap);
}

static void trim_takes_the_oldest_hole(struct kunit *test)
{
	struct test_heap *heap = test->priv;
	int i;

	for (i = 0; i < 4; i++)
		take(heap, i, SZ_1M, false);
	give(heap, 2);
	give(heap, 0);
	gemgl_allocator_trim(&heap->alloc, SZ_1M / PAGE_SIZE);

	KUNIT_EXPECT_FALSE(test, is_dirty(heap, 2 * SZ_1M, 3 * SZ_1M));
	KUNIT_EXPECT_FALSE(test, take(heap, 0, SZ_1M, false));
	KUNIT_EXPECT_TRUE(test, take(heap, 2, SZ_1M, false));
}

static void low_is_what_was_never_reused(struct kunit *test)
{
	struct test_heap *heap = test->priv;

	take(heap, 0, 10 * PAGE_SIZE, true);
	give(heap, 0);
	KUNIT_EXPECT_EQ(test, gemgl_allocator_take_low(&heap->alloc), 0);
	take(heap, 0, 3 * PAGE_SIZE, true);
	give(heap, 0);
	KUNIT_EXPECT_EQ(test, gemgl_allocator_take_low(&heap->alloc), 7);
	KUNIT_EXPECT_EQ(test, gemgl_allocator_take_low(&heap->alloc), 10);
}

static void random_calls_keep_the_books(struct kunit *test)
{
	struct test_heap *heap = test->priv;
	struct rnd_state random;
	int step;

	prandom_seed_state(&random, 1);
	for (step = 0; step < 20000; step++) {
		int slot = prandom_u32_state(&random) % RANGES;
		u32 pick = prandom_u32_state(&random);
		u32 size = 1 + prandom_u32_state(&random) % (64 << pick % 13);

		if (step % 50 == 49) {
			gemgl_allocator_trim(&heap->alloc, size % 100);
			check(heap);
		} else if (test_bit(slot, heap->live)) {
			give(heap, slot);
		} else {
			take(heap, slot, size, pick % 8 == 0);
		}
	}
}

static int test_heap_init(struct kunit *test)
{
	struct test_heap *heap = vzalloc(sizeof(*heap));

	if (!heap)
		return -ENOMEM;

	heap->test = test;
	gemgl_allocator_init(&heap->alloc, HEAP_SIZE, test_purge);
	test->priv = heap;
	return 0;
}

static void test_heap_exit(struct kunit *test)
{
	struct test_heap *heap = test->priv;
	int slot;

	if (!heap)
		return;

	for (slot = 0; slot < RANGES; slot++)
		if (test_bit(slot, heap->live))
			give(heap, slot);
	gemgl_allocator_fini(&heap->alloc);
	vfree(heap);
}

static struct kunit_case gemgl_allocator_cases[] = {
	KUNIT_CASE(small_ranges_are_packed),
	KUNIT_CASE(holes_merge),
	KUNIT_CASE(full_heap_refuses),
	KUNIT_CASE(cache_is_bounded),
	KUNIT_CASE(trim_takes_the_oldest_hole),
	KUNIT_CASE(low_is_what_was_never_reused),
	KUNIT_CASE(random_calls_keep_the_books),
	{}
};

static struct kunit_suite gemgl_allocator_suite = {
	.name = "gemgl_allocator",
	.init = test_heap_init,
	.exit = test_heap_exit,
	.test_cases = gemgl_allocator_cases,
};
kunit_test_suite(gemgl_allocator_suite);

MODULE_DESCRIPTION("KUnit tests for gemgl's allocator");
MODULE_LICENSE("Dual MIT/GPL");
