/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_CONNECTOR_H
#define GEMGL_CONNECTOR_H

#include <linux/types.h>

struct drm_crtc;

/* Gives @crtc an encoder and a connector, which live as long as the device. */
struct drm_connector *gemgl_connector_create(struct drm_crtc *crtc,
					     bool plugged);
void gemgl_connector_probe(struct drm_connector *connector);
int gemgl_connector_plug(struct drm_connector *connector, bool plugged,
			 const void __user *edid_bytes, u32 edid_size);

#endif /* GEMGL_CONNECTOR_H */
