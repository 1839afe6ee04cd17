// SPDX-License-Identifier: MIT
#include "device/embedded_state.h"

/* Calls in what pools were granted and do not use. */
static void recall_vram(struct embedded_device *device)
{
	struct embedded_pool *pool;

	list_for_each_entry(pool, &device->pools, link) {
		lock_acquire(&pool->lock);
		device->vram_granted -= pool->vram_grant - pool->bytes;
		pool->vram_grant = pool->bytes;
		lock_release(&pool->lock);
	}
}

bool embedded_find_vram(struct embedded_device *device, uint64_t size)
{
	if (size > device->limit - device->vram_granted)
		recall_vram(device);
	return size <= device->limit - device->vram_granted;
}
