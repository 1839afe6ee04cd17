/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_BLANK_H
#define GEMGL_BLANK_H

#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

struct drm_connector;
struct drm_crtc;
struct drm_framebuffer;

struct gemgl_blank {
	struct drm_crtc *crtc;
	struct drm_connector *connector;

	/* Guards the next three. */
	spinlock_t lock;
	unsigned int users;
	/* Runs of @work that have not ended. @shown is woken after each. */
	unsigned int pending;
	bool stopped;

	/* Commits where no signal can make that fail. It alone uses @fb. */
	struct work_struct work;
	wait_queue_head_t shown;
	struct drm_framebuffer *fb;
};

void gemgl_blank_init(struct gemgl_blank *blank, struct drm_crtc *crtc,
		      struct drm_connector *connector);
void gemgl_blank_fini(struct gemgl_blank *blank);
int gemgl_blank_hold(struct gemgl_blank *blank);
void gemgl_blank_release(struct gemgl_blank *blank);

#endif /* GEMGL_BLANK_H */
