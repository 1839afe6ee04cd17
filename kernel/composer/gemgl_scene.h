/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What a CRTC shows after one commit. A scene never changes; its pixels may. */
#ifndef GEMGL_SCENE_H
#define GEMGL_SCENE_H

#include <linux/kref.h>

#include <drm/drm_color_mgmt.h>
#include <drm/drm_mode.h>
#include <drm/drm_rect.h>

struct drm_crtc_state;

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

/* It has a reference to each of its framebuffers, and to its gamma table. */
struct gemgl_scene {
	struct kref ref;
	u32 width;
	u32 height;
	/* By the plane's index, which also orders those of one zpos. */
	struct gemgl_layer layers[GEMGL_MAX_LAYERS];
	/* NULL, or GEMGL_GAMMA_SIZE entries. */
	struct drm_property_blob *gamma;
};

struct gemgl_scene *gemgl_scene_create(struct drm_crtc_state *state);
bool gemgl_scene_equal(const struct gemgl_scene *a,
		       const struct gemgl_scene *b);

/* These two take NULL. */
void gemgl_scene_put(struct gemgl_scene *scene);

static inline struct gemgl_scene *gemgl_scene_get(struct gemgl_scene *scene)
{
	if (scene)
		kref_get(&scene->ref);
	return scene;
}

#endif /* GEMGL_SCENE_H */
