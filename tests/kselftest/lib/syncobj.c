// SPDX-License-Identifier: MIT
#include <sys/eventfd.h>

#include "syncobj.h"

int syncobj_create(int fd, uint32_t flags)
{
	struct drm_syncobj_create args = { .flags = flags };

	return call(fd, DRM_IOCTL_SYNCOBJ_CREATE, &args) ?: (int)args.handle;
}

int syncobj_to_fd(int fd, uint32_t handle)
{
	struct drm_syncobj_handle args = { .handle = handle };

	return call(fd, DRM_IOCTL_SYNCOBJ_HANDLE_TO_FD, &args) ?: args.fd;
}

int syncobj_from_fd(int fd, int syncobj_fd)
{
	struct drm_syncobj_handle args = { .fd = syncobj_fd };
	int ret = call(fd, DRM_IOCTL_SYNCOBJ_FD_TO_HANDLE, &args);

	return ret ?: (int)args.handle;
}

int syncobj_destroy(int fd, uint32_t handle)
{
	struct drm_syncobj_destroy args = { .handle = handle };

	return call(fd, DRM_IOCTL_SYNCOBJ_DESTROY, &args);
}

int syncobj_reset(int fd, uint32_t handle)
{
	struct drm_syncobj_array args = { .handles = (uintptr_t)&handle,
					  .count_handles = 1 };

	return call(fd, DRM_IOCTL_SYNCOBJ_RESET, &args);
}

int syncobj_signal(int fd, struct point point)
{
	struct drm_syncobj_array binary = {
		.handles = (uintptr_t)&point.handle,
		.count_handles = 1,
	};
	struct drm_syncobj_timeline_array timeline = {
		.handles = binary.handles,
		.points = (uintptr_t)&point.value,
		.count_handles = 1,
	};

	if (point.value)
		return call(fd, DRM_IOCTL_SYNCOBJ_TIMELINE_SIGNAL, &timeline);
	return call(fd, DRM_IOCTL_SYNCOBJ_SIGNAL, &binary);
}

int syncobj_transfer(int fd, struct point from, struct point to, uint32_t flags)
{
	struct drm_syncobj_transfer args = {
		.src_handle = from.handle,
		.src_point = from.value,
		.dst_handle = to.handle,
		.dst_point = to.value,
		.flags = flags,
	};

	return call(fd, DRM_IOCTL_SYNCOBJ_TRANSFER, &args);
}

/* In older kernels, a sync file reaches a timeline only through a binary object. */
int syncobj_import_fence(int fd, struct point point, int sync_file)
{
	struct drm_syncobj_handle args = {
		.handle = point.handle,
		.flags = DRM_SYNCOBJ_FD_TO_HANDLE_FLAGS_IMPORT_SYNC_FILE,
		.fd = sync_file,
	};
	int binary, ret;

	if (!point.value)
		return call(fd, DRM_IOCTL_SYNCOBJ_FD_TO_HANDLE, &args);

	binary = syncobj_create(fd, 0);
	if (binary < 0)
		return binary;
	args.handle = binary;
	ret = call(fd, DRM_IOCTL_SYNCOBJ_FD_TO_HANDLE, &args);
	if (!ret)
		ret = syncobj_transfer(fd, AT(binary, 0), point, 0);
	syncobj_destroy(fd, binary);
	return ret;
}

int syncobj_export_fence(int fd, struct point point)
{
	struct drm_syncobj_handle args = {
		.handle = point.handle,
		.flags = DRM_SYNCOBJ_HANDLE_TO_FD_FLAGS_EXPORT_SYNC_FILE,
	};
	int binary, ret;

	if (!point.value)
		return call(fd, DRM_IOCTL_SYNCOBJ_HANDLE_TO_FD, &args) ?:
									 args.fd;

	binary = syncobj_create(fd, 0);
	if (binary < 0)
		return binary;
	args.handle = binary;
	ret = syncobj_transfer(fd, point, AT(binary, 0), 0);
	if (!ret)
		ret = call(fd, DRM_IOCTL_SYNCOBJ_HANDLE_TO_FD, &args);
	syncobj_destroy(fd, binary);
	return ret ?: args.fd;
}

int64_t syncobj_query(int fd, uint32_t handle, uint32_t flags)
{
	int64_t value = 0;
	struct drm_syncobj_timeline_array args = {
		.handles = (uintptr_t)&handle,
		.points = (uintptr_t)&value,
		.count_handles = 1,
		.flags = flags,
	};

	return call(fd, DRM_IOCTL_SYNCOBJ_QUERY, &args) ?: value;
}

/* By the binary ioctl, where that can say the same. */
int syncobj_wait_many(int fd, const struct point *points, uint32_t count,
		      uint32_t flags, uint32_t timeout_ms)
{
	uint32_t handles[MAX_POINTS];
	uint64_t values[MAX_POINTS];
	struct drm_syncobj_wait binary = {
		.handles = (uintptr_t)handles,
		.timeout_nsec = timeout_ms ? (int64_t)(seconds() * 1e9 +
						       timeout_ms * 1e6) :
					     0,
		.count_handles = count,
		.flags = flags,
	};
	struct drm_syncobj_timeline_wait timeline = {
		.handles = binary.handles,
		.points = (uintptr_t)values,
		.timeout_nsec = binary.timeout_nsec,
		.count_handles = count,
		.flags = flags,
	};
	bool is_binary = !(flags & AVAILABLE);
	int ret;

	MUST(count <= MAX_POINTS);
	for (uint32_t i = 0; i < count; i++) {
		handles[i] = points[i].handle;
		values[i] = points[i].value;
		is_binary &= !values[i];
	}
	ret = is_binary ? call(fd, DRM_IOCTL_SYNCOBJ_WAIT, &binary) :
			  call(fd, DRM_IOCTL_SYNCOBJ_TIMELINE_WAIT, &timeline);
	if (ret || flags & ALL)
		return ret;
	return is_binary ? binary.first_signaled : timeline.first_signaled;
}

int syncobj_wait(int fd, struct point point, uint32_t flags,
		 uint32_t timeout_ms)
{
	return syncobj_wait_many(fd, &point, 1, flags, timeout_ms);
}

int syncobj_eventfd(int fd, struct point point, uint32_t flags)
{
	struct drm_syncobj_eventfd args = {
		.handle = point.handle,
		.flags = flags,
		.point = point.value,
		.fd = eventfd(0, EFD_CLOEXEC),
	};
	int ret = args.fd < 0 ? -errno :
				call(fd, DRM_IOCTL_SYNCOBJ_EVENTFD, &args);

	if (ret)
		close(args.fd);
	return ret ?: args.fd;
}
