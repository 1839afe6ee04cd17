/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_DEVICE_H
#define GEMGL_DEVICE_H

#include <linux/mutex.h>

#include <drm/drm_device.h>

#include "gemgl_vram.h"

/**
 * DOC: Lock order
 *
 * A lock may be taken under those of an earlier line only.
 *
 * - &gemgl_blank.lock, &gemgl_client.handle_lock
 * - the core's &drm_device.filelist_mutex, mode setting and PRIME locks
 * - &gemgl_scanout.lock
 * - the core's lock of GEM names, and an object's reservation
 * - &gemgl_device.share_lock, &gemgl_device.label_lock, &gemgl_reclaim.lock
 * - &gemgl_heap.lock
 * - the locks of the heap's folios
 * - memory reclaim, which waits for the two above for a limited time only
 * - spinlocks: the core's for events and vblanks
 * - spinlocks: &gemgl_crtc.lock, the shrinker's list
 */

struct gemgl_display;

struct gemgl_device {
	struct drm_device drm;

	u32 max_handles;
	struct gemgl_vram vram;

	/* Guards who holds each shareable object, and what counts as shared. */
	struct mutex share_lock;

	/* Guards the label of every object. */
	struct mutex label_lock;

	/* NULL if there is none. */
	struct gemgl_display *display;
};

static inline struct gemgl_device *to_gemgl_device(struct drm_device *drm)
{
	return container_of(drm, struct gemgl_device, drm);
}

#endif /* GEMGL_DEVICE_H */
