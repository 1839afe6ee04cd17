// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Scenes, from the atomic state. */

#include <linux/slab.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_framebuffer.h>

#include "gemgl_scene.h"

static void gemgl_layer_init(struct gemgl_layer *layer,
			     const struct drm_plane_state *state)
{
	drm_framebuffer_assign(&layer->fb, state->fb);
	layer->src = drm_plane_state_src(state);
	layer->dst = drm_plane_state_dest(state);
	layer->rotation = state->rotation;
	layer->zpos = state->zpos;
	layer->alpha = state->alpha;
	layer->blend_mode = state->pixel_blend_mode;
	layer->encoding = state->color_encoding;
	layer->range = state->color_range;
}

/* @state is active, checked and not yet swapped in. NULL without memory. */
struct gemgl_scene *gemgl_scene_create(struct drm_crtc_state *state)
{
	struct gemgl_scene *scene = kzalloc(sizeof(*scene), GFP_KERNEL);
	const struct drm_plane_state *plane_state;
	struct drm_plane *plane;

	if (!scene)
		return NULL;

	kref_init(&scene->ref);
	scene->width = state->mode.hdisplay;
	scene->height = state->mode.vdisplay;
	drm_property_replace_blob(&scene->gamma, state->gamma_lut);
	drm_atomic_crtc_state_for_each_plane_state(plane, plane_state, state)
		gemgl_layer_init(&scene->layers[drm_plane_index(plane)],
				 plane_state);
	return scene;
}

static void gemgl_scene_free(struct kref *ref)
{
	struct gemgl_scene *scene = container_of(ref, struct gemgl_scene, ref);
	int i;

	for (i = 0; i < GEMGL_MAX_LAYERS; i++)
		drm_framebuffer_assign(&scene->layers[i].fb, NULL);
	drm_property_blob_put(scene->gamma);
	kfree(scene);
}

/* May free a buffer, which takes its reservation: no fence may wait for this. */
void gemgl_scene_put(struct gemgl_scene *scene)
{
	might_sleep();
	if (scene)
		kref_put(&scene->ref, gemgl_scene_free);
}

/* Whether both read the same memory in the same way. */
bool gemgl_scene_equal(const struct gemgl_scene *a, const struct gemgl_scene *b)
{
	return a->width == b->width && a->height == b->height &&
	       a->gamma == b->gamma &&
	       !memcmp(a->layers, b->layers, sizeof(a->layers));
}
