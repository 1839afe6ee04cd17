// SPDX-License-Identifier: MIT
#include "device/kernel.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/dma-buf.h>
#include <stdlib.h>
#include <string.h>
#include <xf86drm.h>

#include "device/sync_file.h"
#include "device/window.h"
#include "drm/gemgl_drm.h"

#define CLOSE_BATCH 4096u

struct kernel_device {
	struct device base;
	int fd;
	uint32_t max_batch;
	uint32_t max_label;
	struct windows windows;
};

struct kernel_pool {
	struct device_pool base;
	uint32_t unclosed[CLOSE_BATCH];
};

static struct kernel_device *to_kernel(struct device *device)
{
	return container_of(device, struct kernel_device, base);
}

static struct kernel_pool *to_kernel_pool(struct device_pool *pool)
{
	return container_of(pool, struct kernel_pool, base);
}

static void kernel_query(struct device *device,
			 struct device_counters *counters)
{
	struct drm_gemgl_query query = { 0 };
	uint64_t own_room, device_room;

	if (drmIoctl(to_kernel(device)->fd, DRM_IOCTL_GEMGL_QUERY, &query))
		return;
	own_room = query.client_limit -
		   MIN(query.client_limit,
		       query.client_bytes - query.client_foreign_bytes);
	device_room = query.vram_size - MIN(query.vram_size, query.vram_used);
	*counters = (struct device_counters){
		.limit = query.client_limit,
		.available = MIN(own_room, device_room),
		.largest = query.max_object_size,
		.bytes = query.client_bytes,
		.handles = query.client_handles,
		.cached = query.client_cached,
	};
}

static struct device_pool *kernel_pool_create(struct device *device)
{
	struct kernel_pool *pool = calloc(1, sizeof(*pool));

	return pool ? &pool->base : NULL;
}

static void kernel_pool_destroy(struct device_pool *pool)
{
	free(to_kernel_pool(pool));
}

static int kernel_alloc(struct device_pool *pool, struct device_memory *memory)
{
	struct kernel_device *kernel = to_kernel(pool->device);
	struct drm_gemgl_create create = {
		.size = memory->size,
		.flags = kernel->base.own_pages && !memory->packed ?
				 DRM_GEMGL_CREATE_OWN_PAGES :
				 0,
	};

	if (drmIoctl(kernel->fd, DRM_IOCTL_GEMGL_CREATE, &create))
		return -errno;
	memory->data =
		windows_address(&kernel->windows, create.offset, create.size);
	if (!memory->data) {
		drmCloseBufferHandle(kernel->fd, create.handle);
		return -ENOMEM;
	}
	memory->handle = create.handle;
	memory->zeroed = create.out_flags & DRM_GEMGL_CREATED_ZEROED;
	return 0;
}

static void kernel_close_unclosed(struct device_pool *pool)
{
	const uint32_t *handles = to_kernel_pool(pool)->unclosed;
	int fd = to_kernel(pool->device)->fd;
	uint32_t count = pool->unclosed;

	pool->unclosed = 0;
	if (count == 1) {
		struct drm_gem_close one = { .handle = handles[0] };

		drmIoctl(fd, DRM_IOCTL_GEM_CLOSE, &one);
		return;
	}
	for (uint32_t done = 0; done < count;) {
		struct drm_gemgl_close batch = {
			.handles = (uintptr_t)(handles + done),
			.count = count - done,
		};

		if (!drmIoctl(fd, DRM_IOCTL_GEMGL_CLOSE, &batch))
			break;
		/* The program closed that one behind our back. */
		done += batch.closed + 1;
	}
}

static void kernel_free(struct device_pool *pool, struct device_memory *memory)
{
	to_kernel_pool(pool)->unclosed[pool->unclosed++] = memory->handle;
	if (pool->unclosed == to_kernel(pool->device)->max_batch)
		kernel_close_unclosed(pool);
}

static int kernel_shared_create(struct device_pool *pool,
				struct shared_memory *shared)
{
	int fd = to_kernel(pool->device)->fd;
	struct drm_gemgl_create create = {
		.size = shared->size,
		.flags = DRM_GEMGL_CREATE_SHAREABLE,
	};

	if (drmIoctl(fd, DRM_IOCTL_GEMGL_CREATE, &create))
		return -errno;
	if (drmPrimeHandleToFD(fd, create.handle, DRM_CLOEXEC | DRM_RDWR,
			       &shared->fd)) {
		int error = -errno;

		drmCloseBufferHandle(fd, create.handle);
		return error;
	}
	shared->handle = create.handle;
	return 0;
}

static int kernel_shared_import(struct device *device,
				struct shared_memory *shared)
{
	return drmPrimeFDToHandle(to_kernel(device)->fd, shared->fd,
				  &shared->handle) ?
		       -errno :
		       0;
}

static void kernel_shared_close(struct device *device,
				struct shared_memory *shared)
{
	drmCloseBufferHandle(to_kernel(device)->fd, shared->handle);
}

static int kernel_charge(struct device *device, struct device_charge *charge)
{
	struct drm_gemgl_create create = {
		.size = charge->size,
		.flags = DRM_GEMGL_CREATE_CHARGE,
	};

	if (!drmIoctl(to_kernel(device)->fd, DRM_IOCTL_GEMGL_CREATE, &create)) {
		charge->handle = create.handle;
		return 0;
	}
	return errno == EINVAL ? -EOPNOTSUPP : -errno;
}

static void kernel_uncharge(struct device *device,
			    const struct device_charge *charge)
{
	drmCloseBufferHandle(to_kernel(device)->fd, charge->handle);
}

static void kernel_label(struct device *device, uint32_t handle,
			 const char *label)
{
	struct kernel_device *kernel = to_kernel(device);
	struct drm_gemgl_label request = {
		.label = (uintptr_t)label,
		.handle = handle,
		.length = label ? strnlen(label, kernel->max_label) : 0,
	};

	/* Only the debugfs list is the poorer if this fails. */
	drmIoctl(kernel->fd, DRM_IOCTL_GEMGL_LABEL, &request);
}

static void kernel_sync(int fd, bool begin)
{
	struct dma_buf_sync sync = {
		.flags = DMA_BUF_SYNC_RW |
			 (begin ? DMA_BUF_SYNC_START : DMA_BUF_SYNC_END),
	};

	/* drmIoctl() restarts on EINTR and EAGAIN, as this ioctl requires. */
	drmIoctl(fd, DMA_BUF_IOCTL_SYNC, &sync);
}

static int kernel_make_sync_file(struct device *device)
{
	return sync_file_create(to_kernel(device)->fd);
}

static const struct device_ops kernel_ops = {
	.kind = "kernel",
	.query = kernel_query,
	.pool_create = kernel_pool_create,
	.pool_destroy = kernel_pool_destroy,
	.alloc = kernel_alloc,
	.free = kernel_free,
	.shared_create = kernel_shared_create,
	.shared_import = kernel_shared_import,
	.shared_close = kernel_shared_close,
	.charge = kernel_charge,
	.uncharge = kernel_uncharge,
	.close_unclosed = kernel_close_unclosed,
	.label = kernel_label,
	.sync = kernel_sync,
	.make_sync_file = kernel_make_sync_file,
};

struct device *kernel_device_create(int fd, uint64_t limit)
{
	struct drm_gemgl_set_limit set_limit = { .limit = limit };
	struct drm_gemgl_query query = { 0 };
	struct kernel_device *kernel;
	uint64_t has_sync_objects = 0;

	if (drmIoctl(fd, DRM_IOCTL_GEMGL_QUERY, &query))
		return NULL;
	if (limit < query.client_limit &&
	    drmIoctl(fd, DRM_IOCTL_GEMGL_SET_LIMIT, &set_limit))
		return NULL;

	kernel = calloc(1, sizeof(*kernel));
	if (!kernel || !windows_init(&kernel->windows, fd,
				     query.heap_mmap_offset, query.heap_size)) {
		free(kernel);
		return NULL;
	}
	kernel->base.ops = &kernel_ops;
	drmGetCap(fd, DRM_CAP_SYNCOBJ, &has_sync_objects);
	kernel->base.makes_sync_files = has_sync_objects;
	kernel->fd = fd;
	kernel->max_batch = MIN(query.max_batch, CLOSE_BATCH);
	kernel->max_label = query.max_label;
	return &kernel->base;
}
