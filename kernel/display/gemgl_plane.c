// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The primary and the cursor plane. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "gemgl_compat.h"
#include "gemgl_limits.h"
#include "gemgl_plane.h"

/* Each has one plane. The cursor takes the first only. */
static const u32 gemgl_formats[] = {
	DRM_FORMAT_ARGB8888, DRM_FORMAT_XRGB8888, DRM_FORMAT_ABGR8888,
	DRM_FORMAT_XBGR8888, DRM_FORMAT_RGB565,
};

static const u64 gemgl_modifiers[] = {
	DRM_FORMAT_MOD_LINEAR,
	DRM_FORMAT_MOD_INVALID,
};

struct gemgl_plane {
	struct drm_plane base;
};

static int gemgl_plane_atomic_check(struct drm_plane *plane,
				    struct drm_atomic_commit *state)
{
	struct drm_plane_state *new_state =
		drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (new_state->crtc)
		crtc_state =
			drm_atomic_get_new_crtc_state(state, new_state->crtc);

	if (plane->type == DRM_PLANE_TYPE_CURSOR && new_state->fb &&
	    max(new_state->crtc_w, new_state->crtc_h) > GEMGL_MAX_CURSOR_SIZE)
		return -EINVAL;

	return drm_atomic_helper_check_plane_state(new_state, crtc_state,
						   DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, true,
						   true);
}

/* The helpers require this, but the committed state is all there is to set. */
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
				     enum drm_plane_type type)
{
	unsigned int formats = ARRAY_SIZE(gemgl_formats);
	struct gemgl_plane *plane;

	if (type == DRM_PLANE_TYPE_CURSOR)
		formats = 1;

	plane = drmm_universal_plane_alloc(drm, struct gemgl_plane, base, 0,
					   &gemgl_plane_funcs, gemgl_formats,
					   formats, gemgl_modifiers, type,
					   NULL);
	if (IS_ERR(plane))
		return ERR_CAST(plane);

	drm_plane_helper_add(&plane->base, &gemgl_plane_helper_funcs);
	return &plane->base;
}
