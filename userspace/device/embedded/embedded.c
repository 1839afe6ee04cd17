// SPDX-License-Identifier: MIT
#include "device/embedded/embedded.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "device/embedded/cache.h"
#include "device/embedded/memfd.h"

#define VRAM_GRANT_AHEAD MIB(4)

static struct embedded_pool *to_embedded_pool(struct device_pool *pool)
{
	return container_of(pool, struct embedded_pool, base);
}

/* Returns with the pool locked, so that no recall takes the grant away. */
COLD static bool grant_vram(struct embedded_pool *pool, uint64_t size)
{
	struct embedded_device *device = to_embedded(pool->base.device);
	bool found;

	lock_release(&pool->lock);
	lock_acquire(&device->lock);
	found = embedded_find_vram(device, size);
	lock_acquire(&pool->lock);
	if (found) {
		uint64_t grant = MIN(size + VRAM_GRANT_AHEAD,
				     device->limit - device->vram_granted);

		device->vram_granted += grant;
		pool->vram_grant += grant;
	}
	lock_release(&device->lock);
	return found;
}

static int alloc_locked(struct embedded_pool *pool,
			struct device_memory *memory)
{
	struct embedded_device *device = to_embedded(pool->base.device);
	size_t room = ALIGN_UP(memory->size, HEAP_ALIGNMENT);
	size_t alignment = HEAP_ALIGNMENT;
	int error;

	if (unlikely(memory->size > pool->vram_grant - pool->bytes) &&
	    !grant_vram(pool, memory->size))
		return -ENOSPC;
	error = handles_take(&pool->handles, &device->blocks, &memory->handle);
	if (error)
		return error;
	if (unlikely(memory->packed)) {
		pool->has_packed = true;
	} else if (unlikely(device->base.own_pages)) {
		alignment = getpagesize();
		/* Room for the checker's canary, where the last page has none. */
		memory->padded = !(memory->size % alignment);
		room = ALIGN_UP(memory->size + memory->padded, alignment) +
		       (pool->has_packed ? alignment - HEAP_ALIGNMENT : 0);
	}
	memory->extent = heap_alloc(&pool->heap, room, &memory->zeroed);
	if (!memory->extent) {
		handles_return(&pool->handles, memory->handle);
		return -ENOMEM;
	}
	memory->data =
		(uint8_t *)ALIGN_UP((uintptr_t)memory->extent->data, alignment);
	pool->bytes += memory->size;
	pool->idle_ticks = 0;
	embedded_show_pool(pool);
	return 0;
}

static int embedded_alloc(struct device_pool *base,
			  struct device_memory *memory)
{
	struct embedded_pool *pool = to_embedded_pool(base);
	int error;

	if (memory->size > MIN(EMBEDDED_MAX_OBJECT_SIZE, SIZE_MAX / 4))
		return -E2BIG;
	lock_acquire(&pool->lock);
	error = alloc_locked(pool, memory);
	lock_release(&pool->lock);
	return error;
}

static void embedded_free(struct device_pool *base,
			  struct device_memory *memory)
{
	struct embedded_pool *pool = to_embedded_pool(base);
	struct extent *extent = memory->extent;
	bool fits;

	lock_acquire(&pool->lock);
	handles_return(&pool->handles, memory->handle);
	pool->bytes -= memory->size;
	pool->idle_ticks = 0;
	fits = pool->heap.cached + extent->size <= pool->cache_grant;
	if (likely(fits))
		heap_free(&pool->heap, extent, true);
	embedded_show_pool(pool);
	lock_release(&pool->lock);

	if (unlikely(!fits))
		embedded_cache_overflow(to_embedded(base->device), pool,
					extent);
}

static void embedded_query(struct device *base,
			   struct device_counters *counters)
{
	struct embedded_device *device = to_embedded(base);
	struct embedded_pool *pool;

	lock_acquire(&device->lock);
	counters->limit = device->limit;
	counters->largest = EMBEDDED_MAX_OBJECT_SIZE;
	counters->available = device->limit - device->vram_granted;
	counters->bytes = device->shared_bytes;
	counters->handles = handles_in_use(&device->shared_handles);
	list_for_each_entry(pool, &device->pools, link) {
		lock_acquire(&pool->lock);
		counters->available += pool->vram_grant - pool->bytes;
		counters->bytes += pool->bytes;
		counters->handles += handles_in_use(&pool->handles);
		counters->cached += pool->heap.cached;
		lock_release(&pool->lock);
	}
	lock_release(&device->lock);
}

static struct tally *take_tally(struct board *board)
{
	for (size_t i = 0; i < BOARD_POOLS; i++) {
		if (!board->pools[i].taken) {
			board->pools[i].taken = true;
			return &board->pools[i];
		}
	}
	return NULL;
}

static struct device_pool *embedded_pool_create(struct device *base)
{
	struct embedded_device *device = to_embedded(base);
	struct embedded_pool *pool = calloc(1, sizeof(*pool));

	if (!pool)
		return NULL;
	pool->heap.shared = base->own_pages;
	lock_acquire(&device->lock);
	list_add(&pool->link, &device->pools);
	pool->tally = take_tally(device->board);
	lock_release(&device->lock);
	return &pool->base;
}

static void embedded_pool_destroy(struct device_pool *base)
{
	struct embedded_device *device = to_embedded(base->device);
	struct embedded_pool *pool = to_embedded_pool(base);

	lock_acquire(&device->lock);
	list_remove(&pool->link);
	if (pool->tally)
		*pool->tally = (struct tally){};
	device->vram_granted -= pool->vram_grant;
	device->cache_granted -= pool->cache_grant;
	lock_release(&device->lock);

	handles_fini(&pool->handles, &device->blocks);
	heap_fini(&pool->heap);
	free(pool);
}

static int embedded_charge(struct device *base, struct device_charge *charge)
{
	return embedded_open_handle(to_embedded(base), &charge->handle,
				    charge->size, HANDLE_IMAGE);
}

static void embedded_uncharge(struct device *base,
			      const struct device_charge *charge)
{
	embedded_close_handle(to_embedded(base), charge->handle, charge->size,
			      HANDLE_IMAGE);
}

static const struct device_ops embedded_ops = {
	.kind = "embedded",
	.query = embedded_query,
	.pool_create = embedded_pool_create,
	.pool_destroy = embedded_pool_destroy,
	.alloc = embedded_alloc,
	.free = embedded_free,
	.shared_create = embedded_shared_create,
	.shared_import = embedded_shared_import,
	.shared_close = embedded_shared_close,
	.charge = embedded_charge,
	.uncharge = embedded_uncharge,
};

struct device *embedded_device_create(uint64_t limit, struct board *board)
{
	struct embedded_device *device = board ? calloc(1, sizeof(*device)) :
						 NULL;

	if (!device)
		return NULL;
	device->base.ops = &embedded_ops;
	device->limit = board->limit = limit;
	device->board = board;
	board->embedded = true;
	list_init(&device->pools);
	return &device->base;
}
