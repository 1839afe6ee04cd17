// SPDX-License-Identifier: MIT
#include "device/embedded/memfd.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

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
		error = embedded_open_handle(to_embedded(pool->device),
					     &shared->handle, shared->size,
					     HANDLE_EXPORT);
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
	return embedded_open_handle(to_embedded(base), &shared->handle,
				    shared->size, HANDLE_IMPORT);
}

void embedded_shared_close(struct device *base, struct shared_memory *shared)
{
	embedded_close_handle(to_embedded(base), shared->handle, shared->size,
			      shared->imported ? HANDLE_IMPORT : HANDLE_EXPORT);
}
