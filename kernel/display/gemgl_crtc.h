/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_CRTC_H
#define GEMGL_CRTC_H

struct drm_crtc_state;
struct drm_device;
struct gemgl_scene;

/* The result lives as long as @drm. */
struct drm_crtc *gemgl_crtc_create(struct drm_device *drm);
struct gemgl_scanout *gemgl_crtc_scanout(struct drm_crtc *crtc);
void gemgl_crtc_reset_properties(struct drm_crtc_state *state);

int gemgl_crtc_setup(struct drm_crtc_state *new);
struct gemgl_scene *gemgl_crtc_scene(struct drm_crtc_state *state);
void gemgl_crtc_retire(struct drm_crtc_state *old);

#endif /* GEMGL_CRTC_H */
