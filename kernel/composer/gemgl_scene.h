/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What a CRTC shows. */
#ifndef GEMGL_SCENE_H
#define GEMGL_SCENE_H

#include <drm/drm_color_mgmt.h>
#include <drm/drm_mode.h>
#include <drm/drm_rect.h>

#define GEMGL_GAMMA_SIZE 256
/* The core's limit on planes. */
#define GEMGL_MAX_LAYERS 32

/* What the composer needs of a plane's state. */
struct gemgl_layer {
	/* NULL if the plane is not in the scene. */
	struct drm_framebuffer *fb;
	/* In 16.16 fixed point, before any rotation. */
	struct drm_rect src;
	/* Not clipped to the screen. */
	struct drm_rect dst;
	unsigned int rotation;
	unsigned int zpos;
	u16 alpha;
	u16 blend_mode;
	enum drm_color_encoding encoding;
	enum drm_color_range range;
};

struct gemgl_scene {
	/* Zero while the CRTC is off. */
	u32 width;
	u32 height;
	/* By the plane's index, which also orders those of one zpos. */
	struct gemgl_layer layers[GEMGL_MAX_LAYERS];
	bool has_gamma;
	struct drm_color_lut gamma[GEMGL_GAMMA_SIZE];
};

#endif /* GEMGL_SCENE_H */
