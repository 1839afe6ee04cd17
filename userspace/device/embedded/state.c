// SPDX-License-Identifier: MIT
#include "device/embedded/state.h"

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

static struct tally *tally_of(struct embedded_device *device,
			      enum handle_use use)
{
	return use == HANDLE_IMAGE ? &device->board->images :
				     &device->board->shared;
}

int embedded_open_handle(struct embedded_device *device, uint32_t *handle,
			 uint64_t size, enum handle_use use)
{
	struct tally *tally = tally_of(device, use);
	bool paid = use != HANDLE_IMPORT;
	int error = -ENOSPC;

	lock_acquire(&device->lock);
	if (!paid || embedded_find_vram(device, size))
		error = handles_take(&device->shared_handles, &device->blocks,
				     handle);
	if (!error) {
		device->vram_granted += paid ? size : 0;
		device->shared_bytes += size;
		tally->handles++;
		tally->bytes += size;
	}
	lock_release(&device->lock);
	return error;
}

void embedded_close_handle(struct embedded_device *device, uint32_t handle,
			   uint64_t size, enum handle_use use)
{
	struct tally *tally = tally_of(device, use);

	lock_acquire(&device->lock);
	handles_return(&device->shared_handles, handle);
	device->shared_bytes -= size;
	device->vram_granted -= use != HANDLE_IMPORT ? size : 0;
	tally->handles--;
	tally->bytes -= size;
	lock_release(&device->lock);
}
