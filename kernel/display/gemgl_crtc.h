/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_CRTC_H
#define GEMGL_CRTC_H

struct drm_crtc_state;
struct drm_device;

/* The result lives as long as @drm. */
struct drm_crtc *gemgl_crtc_create(struct drm_device *drm);
struct gemgl_scanout *gemgl_crtc_scanout(struct drm_crtc *crtc);
void gemgl_crtc_reset_gamma(struct drm_crtc_state *state);

#endif /* GEMGL_CRTC_H */
