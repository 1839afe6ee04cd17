// SPDX-License-Identifier: GPL-2.0 OR MIT
/* An output's connector and encoder: its modes, its EDID and its plug. */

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

struct gemgl_connector {
	struct drm_connector base;

	/* Guarded by &drm_mode_config.mutex. */
	bool plugged;
	struct edid *edid;
};

static struct gemgl_connector *
to_gemgl_connector(struct drm_connector *connector)
{
	return container_of(connector, struct gemgl_connector, base);
}

static enum drm_connector_status
gemgl_connector_detect(struct drm_connector *connector, bool force)
{
	return READ_ONCE(to_gemgl_connector(connector)->plugged) ?
		       connector_status_connected :
		       connector_status_disconnected;
}

static int gemgl_connector_get_modes(struct drm_connector *connector)
{
	struct edid *edid = to_gemgl_connector(connector)->edid;
	int count;

	drm_connector_update_edid_property(connector, edid);
	if (edid)
		return drm_add_edid_modes(connector, edid);

	count = drm_add_modes_noedid(connector, GEMGL_MAX_LISTED_WIDTH,
				     GEMGL_MAX_LISTED_HEIGHT);
	drm_set_preferred_mode(connector, GEMGL_PREFERRED_WIDTH,
			       GEMGL_PREFERRED_HEIGHT);
	return count;
}

static const struct drm_connector_helper_funcs gemgl_connector_helper_funcs = {
	.get_modes = gemgl_connector_get_modes,
};

static const struct drm_connector_funcs gemgl_connector_funcs = {
	.detect = gemgl_connector_detect,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.reset = drm_atomic_helper_connector_reset,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static void gemgl_connector_free_edid(struct drm_device *drm, void *gconn)
{
	kfree(((struct gemgl_connector *)gconn)->edid);
}

struct drm_connector *gemgl_connector_create(struct drm_crtc *crtc,
					     bool plugged)
{
	struct drm_device *drm = crtc->dev;
	struct gemgl_connector *gconn;
	struct drm_connector *connector;
	struct drm_encoder *encoder;
	int ret;

	encoder = drmm_plain_encoder_alloc(drm, NULL, DRM_MODE_ENCODER_VIRTUAL,
					   NULL);
	if (IS_ERR(encoder))
		return ERR_CAST(encoder);
	encoder->possible_crtcs = drm_crtc_mask(crtc);

	gconn = drmm_kzalloc(drm, sizeof(*gconn), GFP_KERNEL);
	if (!gconn || drmm_add_action(drm, gemgl_connector_free_edid, gconn))
		return ERR_PTR(-ENOMEM);
	gconn->plugged = plugged;
	connector = &gconn->base;

	ret = drmm_connector_init(drm, connector, &gemgl_connector_funcs,
				  DRM_MODE_CONNECTOR_VIRTUAL, NULL);
	if (ret)
		return ERR_PTR(ret);
	drm_connector_helper_add(connector, &gemgl_connector_helper_funcs);
	connector->polled = DRM_CONNECTOR_POLL_HPD;
	/* A virtual connector has none unless it asks. */
	drm_connector_attach_edid_property(connector);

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

static struct edid *gemgl_edid_from_user(const void __user *bytes, u32 size)
{
	struct edid *edid;

	if (!size)
		return NULL;
	if (size % EDID_LENGTH || size > 256 * EDID_LENGTH)
		return ERR_PTR(-EINVAL);

	edid = memdup_user(bytes, size);
	if (IS_ERR(edid))
		return edid;

	if (size != (edid->extensions + 1) * EDID_LENGTH ||
	    !drm_edid_is_valid(edid)) {
		kfree(edid);
		return ERR_PTR(-EINVAL);
	}
	return edid;
}

/* A CRTC that drives the connector goes on: switching it off is the master's job. */
int gemgl_connector_plug(struct drm_connector *connector, bool plugged,
			 const void __user *edid_bytes, u32 edid_size)
{
	struct gemgl_connector *gconn = to_gemgl_connector(connector);
	struct edid *edid = gemgl_edid_from_user(edid_bytes, edid_size);

	if (IS_ERR(edid))
		return PTR_ERR(edid);

	mutex_lock(&connector->dev->mode_config.mutex);
	WRITE_ONCE(gconn->plugged, plugged);
	swap(gconn->edid, edid);
	mutex_unlock(&connector->dev->mode_config.mutex);
	kfree(edid);

	gemgl_connector_probe(connector);
	/* With no connector named, a compositor reads them all again. */
	drm_kms_helper_hotplug_event(connector->dev);
	return 0;
}
