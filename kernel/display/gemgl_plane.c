// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Planes and their properties. */

#include <linux/dma-fence.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "composer/gemgl_format.h"
#include "gemgl_compat.h"
#include "gemgl_limits.h"
#include "gemgl_plane.h"

static const u64 gemgl_modifiers[] = {
	DRM_FORMAT_MOD_LINEAR,
	DRM_FORMAT_MOD_INVALID,
};

struct gemgl_plane {
	struct drm_plane base;
	unsigned int first_zpos;
};

/* As vkms has them. */
#define GEMGL_FIRST_ENCODING DRM_COLOR_YCBCR_BT601
#define GEMGL_FIRST_RANGE DRM_COLOR_YCBCR_FULL_RANGE

static int gemgl_plane_atomic_check(struct drm_plane *plane,
				    struct drm_atomic_commit *state)
{
	struct drm_plane_state *new_state =
		drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (new_state->crtc)
		crtc_state =
			drm_atomic_get_new_crtc_state(state, new_state->crtc);

	/* There is nothing to wait for, and the helpers would warn of it. */
	if (!new_state->fb) {
		dma_fence_put(new_state->fence);
		new_state->fence = NULL;
	}

	return drm_atomic_helper_check_plane_state(
		new_state, crtc_state, DRM_PLANE_NO_SCALING / GEMGL_MAX_SCALE,
		DRM_PLANE_NO_SCALING * GEMGL_MAX_SCALE, true, true);
}

/* The helpers require this, but the CRTC takes over all planes at once. */
static void gemgl_plane_atomic_update(struct drm_plane *plane,
				      struct drm_atomic_commit *state)
{
}

static const struct drm_plane_helper_funcs gemgl_plane_helper_funcs = {
	.atomic_check = gemgl_plane_atomic_check,
	.atomic_update = gemgl_plane_atomic_update,
};

static const struct drm_plane_funcs gemgl_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.reset = drm_atomic_helper_plane_reset,
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state,
};

struct drm_plane *gemgl_plane_create(struct drm_device *drm,
				     enum drm_plane_type type, u32 crtcs)
{
	/* The table starts with ARGB8888 and XRGB8888. */
	unsigned int count = type == DRM_PLANE_TYPE_CURSOR ? 2 :
							     GEMGL_FORMAT_COUNT;
	u32 formats[GEMGL_FORMAT_COUNT];
	struct gemgl_plane *plane;

	gemgl_format_list(formats, count);
	plane = drmm_universal_plane_alloc(drm, struct gemgl_plane, base, crtcs,
					   &gemgl_plane_funcs, formats, count,
					   gemgl_modifiers, type, NULL);
	if (IS_ERR(plane))
		return ERR_CAST(plane);

	drm_plane_helper_add(&plane->base, &gemgl_plane_helper_funcs);
	return &plane->base;
}

/* The cursor stays on top. The other planes can be put in any order. */
int gemgl_plane_add_properties(struct drm_plane *plane, unsigned int zpos,
			       unsigned int overlays)
{
	const unsigned int blend_modes = BIT(DRM_MODE_BLEND_PIXEL_NONE) |
					 BIT(DRM_MODE_BLEND_PREMULTI) |
					 BIT(DRM_MODE_BLEND_COVERAGE);
	const u32 rotations = DRM_MODE_ROTATE_MASK | DRM_MODE_REFLECT_MASK;
	const u32 encodings = BIT(DRM_COLOR_ENCODING_MAX) - 1;
	const u32 ranges = BIT(DRM_COLOR_RANGE_MAX) - 1;
	int ret;

	container_of(plane, struct gemgl_plane, base)->first_zpos = zpos;

	ret = drm_plane_create_alpha_property(plane);
	if (ret)
		return ret;

	ret = drm_plane_create_blend_mode_property(plane, blend_modes);
	if (ret)
		return ret;

	ret = drm_plane_create_rotation_property(plane, DRM_MODE_ROTATE_0,
						 rotations);
	if (ret)
		return ret;

	if (plane->type == DRM_PLANE_TYPE_CURSOR)
		return drm_plane_create_zpos_immutable_property(plane, zpos);

	ret = drm_plane_create_zpos_property(plane, zpos, 0, overlays);
	if (ret)
		return ret;

	return drm_plane_create_color_properties(plane, encodings, ranges,
						 GEMGL_FIRST_ENCODING,
						 GEMGL_FIRST_RANGE);
}

void gemgl_plane_reset_properties(struct drm_plane_state *state)
{
	state->zpos = container_of(state->plane, struct gemgl_plane, base)
			      ->first_zpos;
	state->alpha = DRM_BLEND_ALPHA_OPAQUE;
	state->pixel_blend_mode = DRM_MODE_BLEND_PREMULTI;
	state->rotation = DRM_MODE_ROTATE_0;
	state->color_encoding = GEMGL_FIRST_ENCODING;
	state->color_range = GEMGL_FIRST_RANGE;
}
