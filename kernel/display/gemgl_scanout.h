/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_SCANOUT_H
#define GEMGL_SCANOUT_H

#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "composer/gemgl_scene.h"
#include "gemgl_compat.h"

struct drm_gemgl_capture;

struct gemgl_scanout {
	struct drm_crtc *crtc;

	/* Guards the next two. Held while a frame is composed, so a flip waits. */
	struct mutex lock;
	/* It has a reference to each of its framebuffers. */
	struct gemgl_scene scene;
	u64 first_frame;

	unsigned int wants_crc;
	/* Set from the vblank of @crc_frame until @crc_work is done with it. */
	unsigned long crc_busy;
	u64 crc_frame;
	struct work_struct crc_work;
};

void gemgl_scanout_init(struct gemgl_scanout *scanout, struct drm_crtc *crtc);
void gemgl_scanout_flush(struct gemgl_scanout *scanout,
			 struct drm_atomic_commit *state);
void gemgl_scanout_vblank(struct gemgl_scanout *scanout);
int gemgl_scanout_want_crc(struct gemgl_scanout *scanout, bool wanted);
int gemgl_scanout_write_back(struct gemgl_scanout *scanout,
			     struct drm_framebuffer *fb);
int gemgl_scanout_capture(struct gemgl_scanout *scanout,
			  struct drm_gemgl_capture *args);

#endif /* GEMGL_SCANOUT_H */
