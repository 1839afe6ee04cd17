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
#include <drm/drm_file.h>
#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "gemgl_blank.h"
#include "gemgl_compat.h"
#include "gemgl_connector.h"
#include "gemgl_crtc.h"
#include "gemgl_device.h"
#include "gemgl_display.h"
#include "gemgl_fb.h"
#include "gemgl_limits.h"

struct gemgl_display {
	struct drm_device *drm;
	struct gemgl_blank blank;
};

/*
 * Unlike the helper's: the CRTC is on before its event is armed, and the wait
 * is for the flip. The helper's wait for a vblank warns on a loaded machine.
 */
static void gemgl_commit_tail(struct drm_atomic_commit *state)
{
	struct drm_device *drm = state->dev;

	gemgl_blank_replaced(&to_gemgl_device(drm)->display->blank);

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

static int gemgl_display_init(struct gemgl_display *display)
{
	struct drm_device *drm = display->drm;
	struct drm_mode_config *config = &drm->mode_config;
	struct drm_connector *connector;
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

	connector = gemgl_connector_create(crtc);
	if (IS_ERR(connector))
		return PTR_ERR(connector);

	drm_mode_config_reset(drm);
	gemgl_connector_probe(connector);
	gemgl_blank_init(&display->blank, crtc, connector);
	return 0;
}

struct gemgl_display *gemgl_display_create(struct drm_device *drm)
{
	struct gemgl_display *display;
	int ret;

	display = drmm_kzalloc(drm, sizeof(*display), GFP_KERNEL);
	if (!display)
		return ERR_PTR(-ENOMEM);

	display->drm = drm;
	ret = gemgl_display_init(display);
	return ret ? ERR_PTR(ret) : display;
}

void gemgl_display_start(struct gemgl_display *display)
{
	if (display)
		gemgl_blank_release(&display->blank);
}

/* The device must be unplugged, or never have been registered. */
void gemgl_display_stop(struct gemgl_display *display)
{
	if (!display)
		return;

	drm_atomic_helper_shutdown(display->drm);
	gemgl_blank_fini(&display->blank);
}

int gemgl_display_open(struct gemgl_display *display, struct drm_file *file)
{
	if (display && drm_is_primary_client(file))
		return gemgl_blank_hold(&display->blank);
	return 0;
}

void gemgl_display_close(struct gemgl_display *display, struct drm_file *file)
{
	if (display && drm_is_primary_client(file))
		gemgl_blank_release(&display->blank);
}
