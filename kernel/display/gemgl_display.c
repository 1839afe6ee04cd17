// SPDX-License-Identifier: GPL-2.0 OR MIT

/**
 * DOC: The display
 *
 * One CRTC with a primary and a cursor plane drives one connector. Nothing is
 * scanned out and the driver never reads a pixel: it keeps the state and the
 * time. Whoever wants the picture reads the planes' framebuffers.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_edid.h>
#include <drm/drm_encoder.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "gemgl_display.h"
#include "gemgl_drv.h"
#include "gemgl_object.h"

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

static int gemgl_output_init(struct drm_device *drm, struct drm_crtc *crtc)
{
	struct drm_connector *connector;
	struct drm_encoder *encoder;
	int ret;

	encoder = drmm_plain_encoder_alloc(drm, NULL, DRM_MODE_ENCODER_VIRTUAL,
					   NULL);
	if (IS_ERR(encoder))
		return PTR_ERR(encoder);
	encoder->possible_crtcs = drm_crtc_mask(crtc);

	connector = drmm_kzalloc(drm, sizeof(*connector), GFP_KERNEL);
	if (!connector)
		return -ENOMEM;

	ret = drmm_connector_init(drm, connector, &gemgl_connector_funcs,
				  DRM_MODE_CONNECTOR_VIRTUAL, NULL);
	if (ret)
		return ret;
	drm_connector_helper_add(connector, &gemgl_connector_helper_funcs);
	connector->status = connector_status_connected;

	return drm_connector_attach_encoder(connector, encoder);
}

static struct drm_framebuffer *
gemgl_fb_create(struct drm_device *drm, struct drm_file *file,
		const struct drm_mode_fb_cmd2 *cmd)
{
	struct drm_framebuffer *fb;

	/* Linux 6.1 leaves this check to the driver. */
	if (!drm_any_plane_has_format(drm, cmd->pixel_format, cmd->modifier[0]))
		return ERR_PTR(-EINVAL);

	fb = drm_gem_fb_create(drm, file, cmd);

	/* Checked beforehand, the handle could name another object by now. */
	if (!IS_ERR(fb) && gemgl_is_private(fb->obj[0])) {
		drm_framebuffer_put(fb);
		return ERR_PTR(-EINVAL);
	}
	return fb;
}

/*
 * Unlike the helper's: the CRTC is on before its event is armed, and the wait
 * is for the flip. The helper's wait for a vblank warns on a loaded machine.
 */
static void gemgl_commit_tail(struct drm_atomic_state *state)
{
	struct drm_device *drm = state->dev;

	WRITE_ONCE(to_gemgl_device(drm)->blank.showing, false);

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, 0);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_wait_for_flip_done(drm, state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

static const struct drm_mode_config_funcs gemgl_mode_config_funcs = {
	.fb_create = gemgl_fb_create,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

static const struct drm_mode_config_helper_funcs gemgl_mode_config_helpers = {
	.atomic_commit_tail = gemgl_commit_tail,
};

int gemgl_display_init(struct drm_device *drm)
{
	struct drm_mode_config *config = &drm->mode_config;
	struct drm_crtc *crtc;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	config->funcs = &gemgl_mode_config_funcs;
	config->helper_private = &gemgl_mode_config_helpers;
	config->min_width = 1;
	config->min_height = 1;
	config->max_width = GEMGL_MAX_FB_SIZE;
	config->max_height = GEMGL_MAX_FB_SIZE;
	config->cursor_width = GEMGL_MAX_CURSOR_SIZE;
	config->cursor_height = GEMGL_MAX_CURSOR_SIZE;
	config->preferred_depth = 24;

	ret = drm_vblank_init(drm, 1);
	if (ret)
		return ret;

	crtc = gemgl_crtc_create(drm);
	if (IS_ERR(crtc))
		return PTR_ERR(crtc);

	ret = gemgl_output_init(drm, crtc);
	if (ret)
		return ret;

	drm_mode_config_reset(drm);
	return gemgl_blank_init(drm);
}

void gemgl_display_fini(struct drm_device *drm)
{
	drm_atomic_helper_shutdown(drm);
	gemgl_blank_fini(drm);
}
