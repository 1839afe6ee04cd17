// SPDX-License-Identifier: GPL-2.0 OR MIT

/**
 * DOC: The display
 *
 * An output is a CRTC with a primary and a cursor plane, a connector and a
 * writeback connector. The overlay planes serve all outputs. Nothing is scanned
 * out: the driver keeps the state and the time, and composes a picture only
 * when somebody asks for one.
 */

#include <linux/moduleparam.h>
#include <linux/nospec.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_file.h>
#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>
#include <drm/gemgl_drm.h>

#include "gemgl_blank.h"
#include "gemgl_commit.h"
#include "gemgl_compat.h"
#include "gemgl_connector.h"
#include "gemgl_crtc.h"
#include "gemgl_device.h"
#include "gemgl_display.h"
#include "gemgl_fb.h"
#include "gemgl_limits.h"
#include "gemgl_plane.h"
#include "gemgl_scanout.h"
#include "gemgl_writeback.h"

static unsigned int outputs = 1;
module_param(outputs, uint, 0444);
MODULE_PARM_DESC(
	outputs,
	"Outputs of the display, from 1 to 4; the first starts plugged in (default: 1)");

static unsigned int overlays = 8;
module_param(overlays, uint, 0444);
MODULE_PARM_DESC(overlays,
		 "Overlay planes of the display, from 0 to 16 (default: 8)");

struct gemgl_output {
	struct drm_crtc *crtc;
	struct drm_connector *connector;
	struct drm_writeback_connector writeback;
};

struct gemgl_display {
	struct drm_device *drm;
	struct gemgl_output outputs[GEMGL_MAX_OUTPUTS];
	struct gemgl_blank blank;

	/* Has a reference to the device. */
	struct work_struct stop_work;
	struct completion stopped;
};

static const struct drm_mode_config_funcs gemgl_mode_config_funcs = {
	.fb_create = gemgl_fb_create,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

static int gemgl_output_init(struct gemgl_output *output,
			     struct drm_device *drm, bool plugged)
{
	int ret;

	output->crtc = gemgl_crtc_create(drm);
	if (IS_ERR(output->crtc))
		return PTR_ERR(output->crtc);

	output->connector = gemgl_connector_create(output->crtc, plugged);
	if (IS_ERR(output->connector))
		return PTR_ERR(output->connector);

	/* These come last, so that the objects above keep the ids they have had. */
	ret = gemgl_plane_add_properties(output->crtc->primary, 0, overlays);
	if (ret)
		return ret;

	ret = gemgl_plane_add_properties(output->crtc->cursor, overlays + 1,
					 overlays);
	if (ret)
		return ret;

	return gemgl_writeback_init(&output->writeback, output->crtc);
}

static int gemgl_overlay_init(struct drm_device *drm, unsigned int zpos)
{
	struct drm_plane *plane = gemgl_plane_create(
		drm, DRM_PLANE_TYPE_OVERLAY, BIT(outputs) - 1);

	if (IS_ERR(plane))
		return PTR_ERR(plane);

	return gemgl_plane_add_properties(plane, zpos, overlays);
}

static int gemgl_display_init(struct gemgl_display *display)
{
	struct drm_device *drm = display->drm;
	struct drm_mode_config *config = &drm->mode_config;
	struct gemgl_output *first = display->outputs;
	int i, ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	config->funcs = &gemgl_mode_config_funcs;
	config->helper_private = &gemgl_commit_funcs;
	config->min_width = 1;
	config->min_height = 1;
	config->max_width = GEMGL_MAX_FB_SIZE;
	config->max_height = GEMGL_MAX_FB_SIZE;
	config->cursor_width = GEMGL_CURSOR_SIZE;
	config->cursor_height = GEMGL_CURSOR_SIZE;
	config->preferred_depth = 24;

	ret = drm_vblank_init(drm, outputs);
	for (i = 0; i < outputs && !ret; i++)
		ret = gemgl_output_init(&display->outputs[i], drm, i == 0);
	for (i = 0; i < overlays && !ret; i++)
		ret = gemgl_overlay_init(drm, i + 1);
	if (ret)
		return ret;

	drm_mode_config_reset(drm);
	for (i = 0; i < outputs; i++)
		gemgl_connector_probe(display->outputs[i].connector);
	gemgl_blank_init(&display->blank, first->crtc, first->connector);
	return 0;
}

int gemgl_display_check_parameters(void)
{
	if (outputs < 1 || outputs > GEMGL_MAX_OUTPUTS) {
		pr_err("gemgl: outputs must be from 1 to %d\n",
		       GEMGL_MAX_OUTPUTS);
		return -EINVAL;
	}
	if (overlays > GEMGL_MAX_OVERLAYS) {
		pr_err("gemgl: overlays must be from 0 to %d\n",
		       GEMGL_MAX_OVERLAYS);
		return -EINVAL;
	}
	return 0;
}

static void gemgl_display_stop_work(struct work_struct *work)
{
	struct gemgl_display *display =
		container_of(work, struct gemgl_display, stop_work);

	gemgl_blank_fini(&display->blank);
	drm_atomic_helper_shutdown(display->drm);
	complete(&display->stopped);
	drm_dev_put(display->drm);
}

struct gemgl_display *gemgl_display_create(struct drm_device *drm)
{
	struct gemgl_display *display;
	int ret;

	display = drmm_kzalloc(drm, sizeof(*display), GFP_KERNEL);
	if (!display)
		return ERR_PTR(-ENOMEM);

	display->drm = drm;
	INIT_WORK(&display->stop_work, gemgl_display_stop_work);
	init_completion(&display->stopped);
	ret = gemgl_display_init(display);
	return ret ? ERR_PTR(ret) : display;
}

void gemgl_display_start(struct gemgl_display *display)
{
	if (display)
		gemgl_blank_release(&display->blank);
}

/*
 * The device must be unplugged, or never have been registered. The shutdown
 * waits for earlier commits, and a signal would make it fail. So a work does it,
 * and a signal ends only the wait for that.
 */
void gemgl_display_stop(struct gemgl_display *display)
{
	if (!display)
		return;

	drm_dev_get(display->drm);
	queue_work(to_gemgl_device(display->drm)->wq, &display->stop_work);
	/* The flush lets an unbind free the device, and its minors, at once. */
	if (!wait_for_completion_interruptible(&display->stopped))
		flush_work(&display->stop_work);
}

void gemgl_display_unplug(struct gemgl_display *display)
{
	struct drm_crtc *crtc;

	drm_for_each_crtc(crtc, display->drm)
		gemgl_crc_begin_unplug(&gemgl_crtc_scanout(crtc)->crc);
	drm_dev_unplug(display->drm);
	drm_for_each_crtc(crtc, display->drm)
		gemgl_crc_end_unplug(&gemgl_crtc_scanout(crtc)->crc);

	gemgl_display_stop(display);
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

static struct gemgl_output *gemgl_display_output(struct gemgl_display *display,
						 u32 index)
{
	if (!display)
		return ERR_PTR(-EOPNOTSUPP);
	if (index >= outputs)
		return ERR_PTR(-ENOENT);
	return &display->outputs[array_index_nospec(index, GEMGL_MAX_OUTPUTS)];
}

/* The caller has checked the flags and padding of @args, here and below. */
int gemgl_display_capture(struct gemgl_display *display,
			  struct drm_gemgl_capture *args)
{
	struct gemgl_output *output =
		gemgl_display_output(display, args->output);

	if (IS_ERR(output))
		return PTR_ERR(output);

	return gemgl_scanout_capture(gemgl_crtc_scanout(output->crtc), args);
}

int gemgl_display_plug(struct gemgl_display *display,
		       const struct drm_gemgl_plug *args)
{
	struct gemgl_output *output =
		gemgl_display_output(display, args->output);
	int idx, ret;

	if (IS_ERR(output))
		return PTR_ERR(output);

	/* The event goes to the device's sysfs entry. */
	if (!drm_dev_enter(display->drm, &idx))
		return -ENODEV;
	ret = gemgl_connector_plug(output->connector,
				   args->flags & DRM_GEMGL_PLUG_CONNECTED,
				   u64_to_user_ptr(args->edid),
				   args->edid_size);
	drm_dev_exit(idx);

	return ret;
}
