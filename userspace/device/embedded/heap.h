/* SPDX-License-Identifier: MIT */
/*
 * The embedded device's allocator: extents of large anonymous mappings, found
 * by size bin and merged with their neighbours in constant time. Its records
 * are kept outside that memory, which programs and the renderer write to.
 * It does no locking.
 */
#ifndef GEMGL_DEVICE_EMBEDDED_HEAP_H
#define GEMGL_DEVICE_EMBEDDED_HEAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "util/slab.h"

#define HEAP_ALIGNMENT 64
#define HEAP_BINS 256

enum extent_state {
	EXTENT_CACHED, /* Free, with its old bytes and its pages. */
	EXTENT_CLEAN, /* Free, and reads as zero. */
	EXTENT_USED,
};

struct extent {
	uint8_t *data;
	size_t size;
	enum extent_state state;
	unsigned int bin; /* While it is free. */
	struct extent *below, *above; /* Neighbours in its mapping. */
	struct extent *next, *prev; /* Free extents of its state and bin. */
};

struct free_extents {
	uint64_t occupied[HEAP_BINS / 64];
	struct extent *bins[HEAP_BINS];
};

/* Zeroed memory is an empty heap. */
struct heap {
	bool shared; /* Map with MAP_SHARED. Set before the first allocation. */
	size_t cached; /* Bytes in cached extents. */
	struct free_extents free[EXTENT_USED];
	struct slab extents;
	struct arena *arenas;
};

/* @size is a multiple of HEAP_ALIGNMENT. NULL without memory. */
struct extent *heap_alloc(struct heap *heap, size_t size, bool *zeroed);
/* Keeps the pages for reuse if @cache, or gives them back. */
void heap_free(struct heap *heap, struct extent *extent, bool cache);
/* Lets the kernel take the pages of large cached extents if it runs short. */
void heap_offer_cache(struct heap *heap);
/* Gives back the pages of every cached extent. */
void heap_purge(struct heap *heap);
/* Every extent is free. */
void heap_fini(struct heap *heap);

#endif
