// SPDX-License-Identifier: MIT
#include "device/embedded_memfd.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

static int add_handle(struct embedded_device *device,
		      struct shared_memory *shared)
{
	/* An import is its exporter's to pay for. */
	uint64_t charge = shared->imported ? 0 : shared->size;
	int error = -ENOSPC;

	lock_acquire(&device->lock);
	if (embedded_find_vram(device, charge))
		error = handles_take(&device->shared_handles, &device->blocks,
				     &shared->handle);
	if (!error) {
		device->vram_granted += charge;
		device->shared_bytes += shared->size;
	}
	lock_release(&device->lock);
	return error;
}

int embedded_shared_create(struct device_pool *pool,
			   struct shared_memory *shared)
{
	/* Whole pages, as a dma-buf has. */
	off_t length = (off_t)ALIGN_UP(shared->size, getpagesize());
	int error;

	shared->fd = memfd_create("gemgl", MFD_CLOEXEC | MFD_ALLOW_SEALING);
	if (shared->fd < 0)
		return -errno;
	if (ftruncate(shared->fd, length) ||
	    fcntl(shared->fd, F_ADD_SEALS,
		  F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_SEAL))
		error = -errno;
	else
		error = add_handle(to_embedded(pool->device), shared);
	if (error)
		close(shared->fd);
	return error;
}

int embedded_shared_import(struct device *base, struct shared_memory *shared)
{
	int seals = fcntl(shared->fd, F_GET_SEALS);

	/* Without the seal its owner could make our reads fault. */
	if (seals < 0 || !(seals & F_SEAL_SHRINK))
		return -EINVAL;
	return add_handle(to_embedded(base), shared);
}

void embedded_shared_close(struct device *base, struct shared_memory *shared)
{
	struct embedded_device *device = to_embedded(base);

	lock_acquire(&device->lock);
	handles_return(&device->shared_handles, shared->handle);
	device->shared_bytes -= shared->size;
	if (!shared->imported)
		device->vram_granted -= shared->size;
	lock_release(&device->lock);
}
