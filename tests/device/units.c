// SPDX-License-Identifier: MIT
/* The name table, the embedded heap and the embedded limits, against models. */
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "device/device.h"
#include "device/embedded/heap.h"
#include "tap.h"
#include "util/table.h"

#define VRAM MIB(300)

#define expect(condition)                                              \
	do {                                                           \
		if (!(condition)) {                                    \
			tap_note("line %d: %s", __LINE__, #condition); \
			return false;                                  \
		}                                                      \
	} while (0)

static uint32_t next_random(void)
{
	static uint32_t state = 1;

	state ^= state << 13;
	state ^= state >> 17;
	state ^= state << 5;
	return state;
}

static bool table_matches_a_model(void)
{
	static char present[50000];
	struct table table;
	uint32_t count = 0;

	table_init(&table);
	for (int step = 0; step < 1000000; step++) {
		uint32_t i = next_random() % ARRAY_SIZE(present);
		/* Small names, and large ones that differ in high bits only. */
		uint32_t name = i % 2 ? i : (i + 2) << 16;
		bool filling = step / 250000 % 2 == 0;

		expect(table_get(&table, name) ==
		       (present[i] ? &present[i] : NULL));
		if (present[i] && (!filling || step % 4 == 0)) {
			expect(table_remove(&table, name) == &present[i]);
			present[i] = 0;
			count--;
		} else if (!present[i] && filling) {
			expect(table_insert(&table, name, &present[i]));
			present[i] = 1;
			count++;
		}
		expect(table.count == count);
	}
	expect(count < 500 && table.mask < 16384);
	table_fini(&table);
	return true;
}

static bool is_filled(const uint8_t *data, size_t size, uint8_t value)
{
	return data[0] == value && !memcmp(data, data + 1, size - 1);
}

static bool is_absent(void *data, size_t size)
{
	static unsigned char pages[MIB(16) / 4096];

	return !mincore(data, size, pages) &&
	       is_filled(pages, size / getpagesize(), 0);
}

static bool heap_keeps_extents_apart(bool shared)
{
	static struct extent *live[256];
	struct heap heap = { .shared = shared };
	uint8_t *first = NULL;

	for (int step = 0; step < 40000; step++) {
		uint32_t i = next_random() % ARRAY_SIZE(live);
		size_t size = 64ul * (1 + next_random() % BIT(step % 11));
		bool zeroed;

		if (live[i]) {
			expect(is_filled(live[i]->data, live[i]->size, i | 1));
			heap_free(&heap, live[i], step % 7);
			live[i] = NULL;
		} else {
			live[i] = heap_alloc(&heap, size, &zeroed);
			expect(live[i] && live[i]->size == size);
			expect((uintptr_t)live[i]->data % HEAP_ALIGNMENT == 0);
			expect(!zeroed || is_filled(live[i]->data, size, 0));
			memset(live[i]->data, (int)(i | 1), size);
			first = first ? first : live[i]->data;
		}
		if (step % 1000 == 0)
			heap_purge(&heap);
	}

	for (size_t i = 0; i < ARRAY_SIZE(live); i++) {
		if (live[i])
			heap_free(&heap, live[i], true);
		live[i] = NULL;
	}
	expect(heap.cached && !is_absent(first, MIB(16)));
	heap_purge(&heap);
	expect(!heap.cached && is_absent(first, MIB(16)));
	heap_fini(&heap);
	return true;
}

static bool private_heap_keeps_extents_apart(void)
{
	return heap_keeps_extents_apart(false);
}

static bool shared_heap_keeps_extents_apart(void)
{
	return heap_keeps_extents_apart(true);
}

static bool offered_cache_yields_to_pressure(void)
{
	struct heap heap = { 0 };
	struct extent *kept, *freed;
	uint8_t *data;
	bool zeroed;

	/* They share a page, which must stay. */
	kept = heap_alloc(&heap, 64, &zeroed);
	freed = heap_alloc(&heap, MIB(1), &zeroed);
	expect(kept && freed);
	data = freed->data;
	memset(kept->data, 1, 64 + MIB(1));
	heap_free(&heap, freed, true);
	heap_offer_cache(&heap);

	expect(!madvise(kept->data, MIB(1), MADV_PAGEOUT));
	expect(is_filled(kept->data, 64, 1));
	/* A page that was swapped out instead would come back with its ones. */
	expect(memchr(data, 0, MIB(1)));
	heap_free(&heap, kept, true);
	heap_fini(&heap);
	return true;
}

static struct device_counters counters(void)
{
	struct device_counters now;

	device_query(&now);
	return now;
}

static bool limit_is_exact_across_pools(void)
{
	struct device_pool *pools[2] = { NULL, NULL };
	struct device_memory small, rest, extra;

	/* The first pool is granted far more than this one byte. */
	expect(!device_alloc(&pools[0], 1, &small));
	expect(counters().available == VRAM - 1);
	expect(device_alloc(&pools[1], VRAM, &rest) == -ENOSPC);
	expect(!device_alloc(&pools[1], VRAM - 1, &rest));
	expect(device_alloc(&pools[0], 1, &extra) == -ENOSPC);
	expect(counters().bytes == VRAM && counters().handles == 2);
	expect(small.handle && rest.handle && small.handle != rest.handle);

	device_free(&small);
	device_free(&rest);
	device_pool_destroy(pools[0]);
	device_pool_destroy(pools[1]);
	expect(counters().available == VRAM && !counters().handles);
	return true;
}

static bool cache_is_bounded_across_pools(void)
{
	struct device_pool *pools[5] = { NULL };
	struct device_memory memory;

	for (size_t i = 0; i < ARRAY_SIZE(pools); i++) {
		expect(!device_alloc(&pools[i], MIB(50), &memory));
		device_free(&memory);
		expect(counters().cached <= MIB(128));
	}
	/* The newest is the one that was kept. */
	expect(!device_alloc(&pools[4], MIB(50), &memory) && !memory.zeroed);
	device_free(&memory);
	for (size_t i = 0; i < ARRAY_SIZE(pools); i++)
		device_pool_destroy(pools[i]);
	expect(!counters().cached);
	return true;
}

/* Each of two threads fits in its half, whatever the other has been granted. */
static void *use_half(void *failures)
{
	struct device_pool *pool = NULL;
	struct device_memory memory;

	for (int i = 0; i < 2000; i++) {
		if (device_alloc(&pool, i % 2 ? VRAM / 2 : 64, &memory))
			++*(int *)failures;
		else
			device_free(&memory);
	}
	device_pool_destroy(pool);
	return NULL;
}

static bool threads_do_not_starve_each_other(void)
{
	int failures[2] = { 0, 0 };
	pthread_t other;

	expect(!pthread_create(&other, NULL, use_half, &failures[0]));
	use_half(&failures[1]);
	pthread_join(other, NULL);
	expect(!failures[0] && !failures[1]);
	expect(counters().available == VRAM && !counters().handles);
	return true;
}

#define CASE(name)          \
	{                   \
#name, name \
	}

int main(void)
{
	static const struct {
		const char *name;
		bool (*run)(void);
	} cases[] = {
		CASE(table_matches_a_model),
		CASE(private_heap_keeps_extents_apart),
		CASE(shared_heap_keeps_extents_apart),
		CASE(offered_cache_yields_to_pressure),
		CASE(limit_is_exact_across_pools),
		CASE(cache_is_bounded_across_pools),
		CASE(threads_do_not_starve_each_other),
	};

	setenv("GEMGL_DEVICE", "embedded", 1);
	setenv("GEMGL_VRAM", "300M", 1);
	if (!device_open(false))
		return EXIT_FAILURE;
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		tap_check(cases[i].run(), "%s", cases[i].name);
	return tap_finish();
}
