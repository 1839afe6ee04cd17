/* SPDX-License-Identifier: MIT */
/*
 * Sync objects, by the conventions of helpers.h. Point 0 is the binary payload.
 * Unlike libdrm's functions, these do not repeat an interrupted call.
 */
#ifndef GEMGL_KSELFTEST_SYNCOBJ_H
#define GEMGL_KSELFTEST_SYNCOBJ_H

#include "helpers.h"

#define SIGNALLED DRM_SYNCOBJ_CREATE_SIGNALED
#define ALL DRM_SYNCOBJ_WAIT_FLAGS_WAIT_ALL
#define FOR_SUBMIT DRM_SYNCOBJ_WAIT_FLAGS_WAIT_FOR_SUBMIT
#define AVAILABLE DRM_SYNCOBJ_WAIT_FLAGS_WAIT_AVAILABLE
#define LAST_SUBMITTED DRM_SYNCOBJ_QUERY_FLAGS_LAST_SUBMITTED

/* Linux has had this for longer than libdrm. */
#ifndef DRM_IOCTL_SYNCOBJ_EVENTFD
struct drm_syncobj_eventfd {
	uint32_t handle, flags;
	uint64_t point;
	int32_t fd;
	uint32_t pad;
};
#define DRM_IOCTL_SYNCOBJ_EVENTFD DRM_IOWR(0xCF, struct drm_syncobj_eventfd)
#endif

struct point {
	uint32_t handle;
	uint64_t value;
};

#define AT(handle, value) ((struct point){ handle, value })
#define MAX_POINTS 4

/* These return the handle, the descriptor and the handle. */
int syncobj_create(int fd, uint32_t flags);
int syncobj_to_fd(int fd, uint32_t handle);
int syncobj_from_fd(int fd, int syncobj_fd);
int syncobj_destroy(int fd, uint32_t handle);
int syncobj_reset(int fd, uint32_t handle);
int syncobj_signal(int fd, struct point point);
int syncobj_transfer(int fd, struct point from, struct point to,
		     uint32_t flags);
int syncobj_import_fence(int fd, struct point point, int sync_file);
/* Returns a sync file. */
int syncobj_export_fence(int fd, struct point point);
/* Returns the timeline's value. */
int64_t syncobj_query(int fd, uint32_t handle, uint32_t flags);
/* Returns the index of the first that signalled, or 0 with ALL. */
int syncobj_wait_many(int fd, const struct point *points, uint32_t count,
		      uint32_t flags, uint32_t timeout_ms);
int syncobj_wait(int fd, struct point point, uint32_t flags,
		 uint32_t timeout_ms);
/* Returns an eventfd. Linux before 6.6 gives EINVAL. */
int syncobj_eventfd(int fd, struct point point, uint32_t flags);

#endif
