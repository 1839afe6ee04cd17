/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_DISPLAY_H
#define GEMGL_DISPLAY_H

#include <drm/drm_client.h>
#include <drm/drm_plane.h>

#define GEMGL_PREFERRED_WIDTH 1024
#define GEMGL_PREFERRED_HEIGHT 768
#define GEMGL_MAX_FB_SIZE 8192
#define GEMGL_MAX_CURSOR_SIZE 512

struct gemgl_blank {
	struct drm_client_dev client;
	/* Guards @buffer, and one showing against another. */
	struct mutex lock;
	struct drm_client_buffer *buffer;
	/* Any commit clears this. */
	bool showing;
};

int gemgl_display_init(struct drm_device *drm);
void gemgl_display_fini(struct drm_device *drm);

/* What these make lives as long as the DRM device. */
struct drm_crtc *gemgl_crtc_create(struct drm_device *drm);
struct drm_plane *gemgl_plane_create(struct drm_device *drm,
				     enum drm_plane_type type);

int gemgl_blank_init(struct drm_device *drm);
void gemgl_blank_fini(struct drm_device *drm);
void gemgl_blank_show(struct drm_device *drm);

#endif /* GEMGL_DISPLAY_H */
