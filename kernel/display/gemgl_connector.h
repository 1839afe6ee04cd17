/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_CONNECTOR_H
#define GEMGL_CONNECTOR_H

struct drm_crtc;

/* Gives @crtc an encoder and a connector, which live as long as the device. */
struct drm_connector *gemgl_connector_create(struct drm_crtc *crtc);
void gemgl_connector_probe(struct drm_connector *connector);

#endif /* GEMGL_CONNECTOR_H */
