/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_DEVICE_H
#define GEMGL_DEVICE_H

#include <linux/mutex.h>
#include <linux/rbtree.h>

#include <drm/drm_device.h>

#include "gemgl_vram.h"

/**
 * DOC: Lock order
 *
 * A lock may be taken under those of an earlier line only.
 *
 * - &gemgl_client.handle_lock
 * - &gemgl_device.clients_lock, and the core's mode setting and PRIME locks
 * - &gemgl_scanout.capture_lock
 * - the core's lock of GEM names, and an object's reservation
 * - &gemgl_sharers.lock, &gemgl_device.label_lock, &gemgl_reclaim.lock
 * - &gemgl_heap.lock
 * - the locks of the heap's folios
 * - memory reclaim, which waits for the two above for a limited time only
 * - spinlocks: &gemgl_scanout.lock, &gemgl_blank.lock
 * - spinlocks: the core's for events and vblanks, &gemgl_crc.lock
 * - spinlocks: &gemgl_crtc.lock, the shrinker's list
 */

struct gemgl_display;

struct gemgl_device {
	struct drm_device drm;

	/* Among the module's devices, from 0. */
	unsigned int index;
	u32 max_handles;
	struct gemgl_vram vram;

	/* Guards @clients, which is ordered by id. Their handles are not closing. */
	struct mutex clients_lock;
	struct rb_root clients;

	/* Guards the label of every object. */
	struct mutex label_lock;

	/* Unbound. It is the module's, so a work on it may free the device. */
	struct workqueue_struct *wq;

	/* NULL if there is none. */
	struct gemgl_display *display;
};

static inline struct gemgl_device *to_gemgl_device(struct drm_device *drm)
{
	return container_of(drm, struct gemgl_device, drm);
}

#endif /* GEMGL_DEVICE_H */
