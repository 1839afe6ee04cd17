/* SPDX-License-Identifier: MIT */
/*
 * The embedded device's pools, and the VRAM that they share.
 *
 * Each pool has a heap of its own, and is granted shares of the VRAM and of the
 * cache ahead of need. Pools thus meet only when a grant runs out, and then
 * the others' unused grants are called in, so that the limits are exact.
 */
#ifndef GEMGL_DEVICE_EMBEDDED_STATE_H
#define GEMGL_DEVICE_EMBEDDED_STATE_H

#include "device/backend.h"
#include "device/board.h"
#include "device/embedded/handles.h"
#include "device/embedded/heap.h"

struct embedded_device {
	struct device base;
	uint64_t limit;
	struct handle_blocks blocks;

	struct lock lock; /* Guards the rest. Taken before any pool's. */
	struct list pools;
	uint64_t vram_granted; /* To pools, shareable objects and charges. */
	size_t cache_granted;
	bool trimming; /* The thread that empties idle caches is running. */
	struct handles shared_handles;
	uint64_t shared_bytes;
	struct board *board; /* But for the pools' figures. */
};

struct embedded_pool {
	struct device_pool base;
	struct list link;

	struct lock lock; /* Guards the rest. */
	struct heap heap;
	struct handles handles;
	uint64_t bytes;
	/* Grants change only under the device's lock as well. */
	uint64_t vram_grant;
	size_t cache_grant;
	bool has_packed; /* So its extents may start anywhere in a page. */
	unsigned int idle_ticks;
	struct tally *tally; /* On the board. NULL if that is full. */
};

static inline void embedded_show_pool(const struct embedded_pool *pool)
{
	struct tally *tally = pool->tally;

	if (likely(tally)) {
		tally->handles = handles_in_use(&pool->handles);
		tally->bytes = pool->bytes;
		tally->cached = pool->heap.cached;
	}
}

enum handle_use {
	HANDLE_IMPORT, /* Its exporter pays for the VRAM. */
	HANDLE_EXPORT,
	HANDLE_IMAGE,
};

/* The caller holds the device's lock and no pool's. */
bool embedded_find_vram(struct embedded_device *device, uint64_t size);

/* A handle that is in no pool. */
int embedded_open_handle(struct embedded_device *device, uint32_t *handle,
			 uint64_t size, enum handle_use use);
void embedded_close_handle(struct embedded_device *device, uint32_t handle,
			   uint64_t size, enum handle_use use);

static inline struct embedded_device *to_embedded(struct device *device)
{
	return container_of(device, struct embedded_device, base);
}

#endif
