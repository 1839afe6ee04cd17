/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_BLANK_H
#define GEMGL_BLANK_H

#include <linux/mutex.h>

struct drm_connector;
struct drm_crtc;
struct drm_framebuffer;

struct gemgl_blank {
	struct drm_crtc *crtc;
	struct drm_connector *connector;

	/* Guards @users and @fb. Held through a showing, so an open waits for it. */
	struct mutex lock;
	unsigned int users;
	struct drm_framebuffer *fb;
	/* Any commit clears this. */
	bool showing;
};

void gemgl_blank_init(struct gemgl_blank *blank, struct drm_crtc *crtc,
		      struct drm_connector *connector);
void gemgl_blank_fini(struct gemgl_blank *blank);
int gemgl_blank_hold(struct gemgl_blank *blank);
void gemgl_blank_release(struct gemgl_blank *blank);

static inline void gemgl_blank_replaced(struct gemgl_blank *blank)
{
	WRITE_ONCE(blank->showing, false);
}

#endif /* GEMGL_BLANK_H */
