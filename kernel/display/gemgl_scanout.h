/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_SCANOUT_H
#define GEMGL_SCANOUT_H

#include <linux/mutex.h>

#include "composer/gemgl_scene.h"
#include "gemgl_crc.h"

struct drm_gemgl_capture;
struct drm_pending_vblank_event;

struct gemgl_scanout {
	struct drm_crtc *crtc;

	/*
	 * Guards the next three. Held while events are armed and sent, so that
	 * a flip's event and its first CRC name the same frame.
	 */
	spinlock_t lock;
	/* The last commit's. Both are NULL while the CRTC is off. */
	struct gemgl_scene *latest;
	/* The present frame's, which becomes @latest at a vblank from @due on. */
	struct gemgl_scene *shown;
	u64 due;

	/* Held by a capture to keep new commits out, before they have fences. */
	struct mutex capture_lock;

	struct gemgl_crc crc;
};

void gemgl_scanout_init(struct gemgl_scanout *scanout, struct drm_crtc *crtc);
int gemgl_scanout_wait_for_capture(struct gemgl_scanout *scanout);
void gemgl_scanout_flip(struct gemgl_scanout *scanout,
			struct gemgl_scene *scene,
			struct drm_pending_vblank_event *event);
void gemgl_scanout_retire(struct gemgl_scanout *scanout,
			  const struct gemgl_scene *scene);
bool gemgl_scanout_vblank(struct gemgl_scanout *scanout);
void gemgl_scanout_disable(struct gemgl_scanout *scanout);
int gemgl_scanout_capture(struct gemgl_scanout *scanout,
			  struct drm_gemgl_capture *args);

#endif /* GEMGL_SCANOUT_H */
