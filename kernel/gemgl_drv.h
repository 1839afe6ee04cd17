/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_DRV_H
#define GEMGL_DRV_H

#include <linux/atomic.h>
#include <linux/mutex.h>
#include <linux/sizes.h>

#include <drm/drm_device.h>
#include <drm/drm_ioctl.h>
#include <drm/gemgl_drm.h>

#include "display/gemgl_display.h"

/* Rounded up to pages, a size still fits in 32 bits. */
#define GEMGL_MAX_OBJECT_SIZE (SZ_4G - PAGE_SIZE)
#define GEMGL_MAX_BATCH SZ_64K
#define GEMGL_MAX_LABEL 256

#define GEMGL_IOCTL_COUNT (DRM_GEMGL_MMAP_OFFSET + 1)

struct gemgl_device {
	struct drm_device drm;

	u32 max_handles;
	u64 vram_size;
	atomic64_t vram_used;

	/* Guards who holds each shareable object, and what counts as shared. */
	struct mutex share_lock;

	/* Guards the label of every object. */
	struct mutex label_lock;

	/* Used only with a display. */
	struct gemgl_blank blank;
};

static inline struct gemgl_device *to_gemgl_device(struct drm_device *drm)
{
	return container_of(drm, struct gemgl_device, drm);
}

static inline int gemgl_vram_charge(struct gemgl_device *gdev, u64 size)
{
	s64 used = atomic64_read(&gdev->vram_used);

	do {
		if (used + size > gdev->vram_size)
			return -ENOSPC;
	} while (!atomic64_try_cmpxchg(&gdev->vram_used, &used, used + size));

	return 0;
}

static inline void gemgl_vram_uncharge(struct gemgl_device *gdev, u64 size)
{
	atomic64_sub(size, &gdev->vram_used);
}

extern const struct drm_ioctl_desc gemgl_ioctls[GEMGL_IOCTL_COUNT];

long gemgl_ioctl(struct file *filp, unsigned int cmd, unsigned long arg);
void gemgl_debugfs_init(struct drm_minor *minor);

#endif /* GEMGL_DRV_H */
