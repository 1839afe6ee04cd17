// SPDX-License-Identifier: MIT
#include "device/embedded_state.h"

#include <errno.h>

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

int embedded_open_handle(struct embedded_device *device, uint32_t *handle,
			 uint64_t size, bool paid)
{
	int error = -ENOSPC;

	lock_acquire(&device->lock);
	if (!paid || embedded_find_vram(device, size))
		error = handles_take(&device->shared_handles, &device->blocks,
				     handle);
	if (!error) {
		device->vram_granted += paid ? size : 0;
		device->shared_bytes += size;
	}
	lock_release(&device->lock);
	return error;
}

void embedded_close_handle(struct embedded_device *device, uint32_t handle,
			   uint64_t size, bool paid)
{
	lock_acquire(&device->lock);
	handles_return(&device->shared_handles, handle);
	device->shared_bytes -= size;
	device->vram_granted -= paid ? size : 0;
	lock_release(&device->lock);
}
