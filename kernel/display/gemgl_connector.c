// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The connector, its encoder and its modes. */

#include <drm/drm_atomic_helper.h>
#include <drm/drm_edid.h>
#include <drm/drm_encoder.h>
#include <drm/drm_managed.h>
#include <drm/drm_probe_helper.h>

#include "gemgl_connector.h"
#include "gemgl_limits.h"

/* Some programs take the largest mode listed, and a CPU has to fill it. */
#define GEMGL_MAX_LISTED_WIDTH 1920
#define GEMGL_MAX_LISTED_HEIGHT 1200

static int gemgl_connector_get_modes(struct drm_connector *connector)
{
	int count = drm_add_modes_noedid(connector, GEMGL_MAX_LISTED_WIDTH,
					 GEMGL_MAX_LISTED_HEIGHT);

	drm_set_preferred_mode(connector, GEMGL_PREFERRED_WIDTH,
			       GEMGL_PREFERRED_HEIGHT);
	return count;
}

static const struct drm_connector_helper_funcs gemgl_connector_helper_funcs = {
	.get_modes = gemgl_connector_get_modes,
};

static const struct drm_connector_funcs gemgl_connector_funcs = {
	.fill_modes = drm_helper_probe_single_connector_modes,
	.reset = drm_atomic_helper_connector_reset,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

struct drm_connector *gemgl_connector_create(struct drm_crtc *crtc)
{
	struct drm_device *drm = crtc->dev;
	struct drm_connector *connector;
	struct drm_encoder *encoder;
	int ret;

	encoder = drmm_plain_encoder_alloc(drm, NULL, DRM_MODE_ENCODER_VIRTUAL,
					   NULL);
	if (IS_ERR(encoder))
		return ERR_CAST(encoder);
	encoder->possible_crtcs = drm_crtc_mask(crtc);

	connector = drmm_kzalloc(drm, sizeof(*connector), GFP_KERNEL);
	if (!connector)
		return ERR_PTR(-ENOMEM);

	ret = drmm_connector_init(drm, connector, &gemgl_connector_funcs,
				  DRM_MODE_CONNECTOR_VIRTUAL, NULL);
	if (ret)
		return ERR_PTR(ret);
	drm_connector_helper_add(connector, &gemgl_connector_helper_funcs);
	connector->status = connector_status_connected;

	ret = drm_connector_attach_encoder(connector, encoder);
	return ret ? ERR_PTR(ret) : connector;
}

/* The core lists the modes only when a master asks, and others read them too. */
void gemgl_connector_probe(struct drm_connector *connector)
{
	struct mutex *lock = &connector->dev->mode_config.mutex;

	mutex_lock(lock);
	drm_helper_probe_single_connector_modes(connector, GEMGL_MAX_FB_SIZE,
						GEMGL_MAX_FB_SIZE);
	mutex_unlock(lock);
}
