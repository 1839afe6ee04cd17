/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_PLANE_H
#define GEMGL_PLANE_H

#include <drm/drm_plane.h>

/* The result lives as long as @drm. */
struct drm_plane *gemgl_plane_create(struct drm_device *drm,
				     enum drm_plane_type type, u32 crtcs);
int gemgl_plane_add_properties(struct drm_plane *plane, unsigned int zpos,
			       unsigned int overlays);
void gemgl_plane_reset_properties(struct drm_plane_state *state);

#endif /* GEMGL_PLANE_H */
