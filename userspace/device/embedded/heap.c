// SPDX-License-Identifier: MIT
#include "device/embedded/heap.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "device/embedded/aliasable.h"
#include "util/macros.h"

#define SMALLEST_ARENA MIB(16)
#define LARGEST_USUAL_ARENA MIB(256)
/* Smaller extents are many, and not worth a system call each. */
#define SMALLEST_OFFER 65536
/* Each power of two is split into 2^SUB_BIN_BITS bins. */
#define SUB_BIN_BITS 3

struct arena {
	struct arena *next;
	void *data;
	size_t length;
};

static unsigned int bin_of(size_t size)
{
	uint64_t units = size / HEAP_ALIGNMENT;
	unsigned int top = 63 - __builtin_clzll(units | BIT(SUB_BIN_BITS));
	unsigned int dropped = top - SUB_BIN_BITS;

	return (dropped << SUB_BIN_BITS) + (units >> dropped);
}

static void list_extent(struct heap *heap, struct extent *extent)
{
	struct free_extents *list = &heap->free[extent->state];
	unsigned int bin = bin_of(extent->size);

	extent->bin = bin;
	extent->prev = NULL;
	extent->next = list->bins[bin];
	if (extent->next)
		extent->next->prev = extent;
	list->bins[bin] = extent;
	list->occupied[bin / 64] |= 1ull << bin % 64;
}

static void unlist_extent(struct heap *heap, struct extent *extent)
{
	struct free_extents *list = &heap->free[extent->state];
	unsigned int bin = extent->bin;

	if (extent->next)
		extent->next->prev = extent->prev;
	if (extent->prev)
		extent->prev->next = extent->next;
	else
		list->bins[bin] = extent->next;
	if (!list->bins[bin])
		list->occupied[bin / 64] &= ~(1ull << bin % 64);
}

/* The first extent in a bin from @bin up. */
static struct extent *first_from(const struct free_extents *list,
				 unsigned int bin)
{
	uint64_t wanted = ~0ull << bin % 64;

	for (size_t word = bin / 64; word < ARRAY_SIZE(list->occupied);
	     word++, wanted = ~0ull) {
		uint64_t found = list->occupied[word] & wanted;

		if (found)
			return list->bins[word * 64 + __builtin_ctzll(found)];
	}
	return NULL;
}

static struct extent *find_fit(const struct free_extents *list, size_t size)
{
	unsigned int bin = bin_of(size);
	struct extent *extent = list->bins[bin];

	/* Its own bin may hold smaller extents; any higher one fits. */
	return extent && extent->size >= size ? extent :
						first_from(list, bin + 1);
}

static bool arena_map(const struct heap *heap, struct arena *arena, size_t size)
{
	arena->length = size + getpagesize(); /* For stale readers. */
	if (heap->shared)
		arena->data = aliasable_map(arena->length);
	else
		arena->data = mmap(NULL, arena->length, PROT_READ | PROT_WRITE,
				   MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE,
				   -1, 0);
	return arena->data != MAP_FAILED;
}

COLD static struct extent *grow(struct heap *heap, size_t size)
{
	struct extent *extent = slab_alloc(&heap->extents, sizeof(*extent));
	struct arena *arena = malloc(sizeof(*arena));
	size_t wanted = SMALLEST_ARENA;

	if (heap->arenas)
		wanted = MIN(2 * ALIGN_DOWN(heap->arenas->length, MIB(1)),
			     LARGEST_USUAL_ARENA);
	/* Doubling bounds the address space that a growing store leaves. */
	wanted = MAX(wanted, SMALLEST_ARENA);
	while (wanted < size)
		wanted *= 2;
	if (!extent || !arena ||
	    (!arena_map(heap, arena, wanted) &&
	     !arena_map(heap, arena, ALIGN_UP(size, MIB(1))))) {
		if (extent)
			slab_free(&heap->extents, extent);
		free(arena);
		return NULL;
	}
	arena->next = heap->arenas;
	heap->arenas = arena;

	*extent = (struct extent){ .data = arena->data,
				   .size = arena->length - getpagesize(),
				   .state = EXTENT_CLEAN };
	list_extent(heap, extent);
	return extent;
}

/* Takes the first @size bytes of a larger free extent. */
static struct extent *split(struct heap *heap, struct extent *rest, size_t size)
{
	struct extent *extent = slab_alloc(&heap->extents, sizeof(*extent));

	if (!extent)
		return NULL;
	*extent = (struct extent){
		.data = rest->data,
		.size = size,
		.state = rest->state,
		.below = rest->below,
		.above = rest,
	};
	if (rest->below)
		rest->below->above = extent;
	rest->below = extent;
	rest->data += size;
	rest->size -= size;
	if (bin_of(rest->size) != rest->bin) {
		unlist_extent(heap, rest);
		list_extent(heap, rest);
	}
	return extent;
}

struct extent *heap_alloc(struct heap *heap, size_t size, bool *zeroed)
{
	struct extent *extent = find_fit(&heap->free[EXTENT_CACHED], size);

	if (!extent)
		extent = find_fit(&heap->free[EXTENT_CLEAN], size);
	if (!extent)
		extent = grow(heap, size);
	if (!extent)
		return NULL;

	if (extent->size == size)
		unlist_extent(heap, extent);
	else
		extent = split(heap, extent, size);
	if (!extent)
		return NULL;

	*zeroed = extent->state == EXTENT_CLEAN;
	if (!*zeroed)
		heap->cached -= size;
	extent->state = EXTENT_USED;
	return extent;
}

/* Grows an unlisted free extent over its neighbours of the same state. */
static void merge(struct heap *heap, struct extent *extent)
{
	struct extent *below = extent->below, *above = extent->above;

	if (below && below->state == extent->state) {
		unlist_extent(heap, below);
		extent->data = below->data;
		extent->size += below->size;
		extent->below = below->below;
		if (extent->below)
			extent->below->above = extent;
		slab_free(&heap->extents, below);
	}
	if (above && above->state == extent->state) {
		unlist_extent(heap, above);
		extent->size += above->size;
		extent->above = above->above;
		if (extent->above)
			extent->above->below = extent;
		slab_free(&heap->extents, above);
	}
}

static uint8_t *page_down(uint8_t *address)
{
	return address - (uintptr_t)address % getpagesize();
}

static uint8_t *page_up(uint8_t *address)
{
	return page_down(address + getpagesize() - 1);
}

/* Makes an unlisted extent clean, dropping each page that is now all free. */
static void clean(struct heap *heap, struct extent *extent)
{
	uint8_t *start = extent->data, *end = start + extent->size;
	uint8_t *first, *last;

	extent->state = EXTENT_CLEAN;
	merge(heap, extent);
	list_extent(heap, extent);

	first = MAX(page_down(start), page_up(extent->data));
	last = MIN(page_up(end), page_down(extent->data + extent->size));
	/* madvise() refuses locked memory. */
	if (first >= last ||
	    madvise(first, last - first,
		    heap->shared ? MADV_REMOVE : MADV_DONTNEED)) {
		memset(start, 0, end - start);
		return;
	}
	if (start < first)
		memset(start, 0, first - start);
	if (last < end)
		memset(last, 0, end - last);
}

void heap_free(struct heap *heap, struct extent *extent, bool cache)
{
	if (unlikely(!cache)) {
		clean(heap, extent);
		return;
	}
	heap->cached += extent->size;
	extent->state = EXTENT_CACHED;
	merge(heap, extent);
	list_extent(heap, extent);
}

void heap_offer_cache(struct heap *heap)
{
	for (unsigned int bin = bin_of(SMALLEST_OFFER); bin < HEAP_BINS;
	     bin++) {
		for (struct extent *extent =
			     heap->free[EXTENT_CACHED].bins[bin];
		     extent; extent = extent->next) {
			uint8_t *first = page_up(extent->data);
			uint8_t *last = page_down(extent->data + extent->size);

			madvise(first, last - first, MADV_FREE);
		}
	}
}

void heap_purge(struct heap *heap)
{
	struct extent *extent;

	while ((extent = first_from(&heap->free[EXTENT_CACHED], 0))) {
		unlist_extent(heap, extent);
		clean(heap, extent);
	}
	heap->cached = 0;
}

void heap_fini(struct heap *heap)
{
	for (size_t state = 0; state < ARRAY_SIZE(heap->free); state++) {
		for (size_t bin = 0; bin < HEAP_BINS; bin++) {
			struct extent *next = heap->free[state].bins[bin];

			while (next) {
				struct extent *extent = next;

				next = extent->next;
				slab_free(&heap->extents, extent);
			}
		}
	}
	slab_fini(&heap->extents);
	while (heap->arenas) {
		struct arena *arena = heap->arenas;

		heap->arenas = arena->next;
		if (heap->shared)
			aliasable_unmap(arena->data);
		else
			munmap(arena->data, arena->length);
		free(arena);
	}
}
