// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The writeback connector of a CRTC. */

#include <linux/dma-fence.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_edid.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_probe_helper.h>

#include "composer/gemgl_composer.h"
#include "composer/gemgl_format.h"
#include "gemgl_crtc.h"
#include "gemgl_limits.h"
#include "gemgl_out_fence.h"
#include "gemgl_writeback.h"

static int gemgl_writeback_get_modes(struct drm_connector *connector)
{
	return drm_add_modes_noedid(connector, GEMGL_MAX_FB_SIZE,
				    GEMGL_MAX_FB_SIZE);
}

static int gemgl_writeback_check(struct drm_connector *connector,
				 struct drm_atomic_commit *state)
{
	struct drm_connector_state *new =
		drm_atomic_get_new_connector_state(state, connector);
	const struct drm_display_mode *mode;
	struct drm_framebuffer *fb;

	/* The core refuses a framebuffer without an active CRTC. */
	if (!new->writeback_job || !new->writeback_job->fb || !new->crtc)
		return 0;

	fb = new->writeback_job->fb;
	mode = &drm_atomic_get_new_crtc_state(state, new->crtc)->mode;
	if (fb->width != mode->hdisplay || fb->height != mode->vdisplay ||
	    !gemgl_format_is_writable(fb->format->format))
		return -EINVAL;
	return 0;
}

int gemgl_writeback_setup(struct drm_atomic_commit *state)
{
	struct drm_connector_state *new;
	struct drm_connector *connector;
	int i, ret;

	for_each_new_connector_in_state(state, connector, new, i) {
		struct drm_writeback_job *job = new->writeback_job;

		/* The core has dropped any job that has no framebuffer. */
		if (!job)
			continue;

		/* For the hook below, which is not given the state. */
		job->priv = gemgl_crtc_scene(
			drm_atomic_get_new_crtc_state(state, new->crtc));
		ret = gemgl_out_fence_adopt(job->out_fence, state->dev,
					    job->connector->timeline_name);
		if (ret)
			return ret;
	}
	return 0;
}

/* Trades the job's scene for a frame. */
static int
gemgl_writeback_prepare_job(struct drm_writeback_connector *writeback,
			    struct drm_writeback_job *job)
{
	job->priv = gemgl_frame_create(job->priv, job->fb);
	return PTR_ERR_OR_ZERO(job->priv);
}

static void
gemgl_writeback_cleanup_job(struct drm_writeback_connector *writeback,
			    struct drm_writeback_job *job)
{
	gemgl_frame_destroy(job->priv);
}

/*
 * Jobs are done within their commit, so none ever queues. The core's queue would
 * also free them from a work that nothing waits for when the device goes.
 */
void gemgl_writeback_commit(struct drm_atomic_commit *state,
			    struct list_head *jobs)
{
	struct drm_connector_state *new;
	struct drm_connector *connector;
	int i, ret;

	for_each_new_connector_in_state(state, connector, new, i) {
		struct drm_writeback_job *job = new->writeback_job;

		if (!job)
			continue;

		ret = gemgl_frame_to_target(job->priv);
		if (job->out_fence) {
			if (ret)
				dma_fence_set_error(job->out_fence, ret);
			dma_fence_signal(job->out_fence);
		}
		new->writeback_job = NULL;
		list_add_tail(&job->list_entry, jobs);
	}
}

void gemgl_writeback_cleanup(struct list_head *jobs)
{
	struct drm_writeback_job *job, *next;

	list_for_each_entry_safe(job, next, jobs, list_entry)
		drm_writeback_cleanup_job(job);
}

static const struct drm_connector_helper_funcs gemgl_writeback_helper_funcs = {
	.get_modes = gemgl_writeback_get_modes,
	.atomic_check = gemgl_writeback_check,
	.prepare_writeback_job = gemgl_writeback_prepare_job,
	.cleanup_writeback_job = gemgl_writeback_cleanup_job,
};

static const struct drm_connector_funcs gemgl_writeback_funcs = {
	.destroy = drm_connector_cleanup,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.reset = drm_atomic_helper_connector_reset,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

int gemgl_writeback_init(struct drm_writeback_connector *writeback,
			 struct drm_crtc *crtc)
{
	u32 formats[GEMGL_WRITABLE_COUNT];
	struct drm_encoder *encoder, *other;

	encoder = drmm_plain_encoder_alloc(crtc->dev, NULL,
					   DRM_MODE_ENCODER_VIRTUAL, NULL);
	if (IS_ERR(encoder))
		return PTR_ERR(encoder);
	encoder->possible_crtcs = drm_crtc_mask(crtc);

	/* It runs beside the output's own encoder. */
	drm_for_each_encoder(other, crtc->dev) {
		if (other->possible_crtcs == encoder->possible_crtcs) {
			encoder->possible_clones |= drm_encoder_mask(other);
			other->possible_clones |= drm_encoder_mask(other) |
						  drm_encoder_mask(encoder);
		}
	}

	gemgl_format_list(formats, ARRAY_SIZE(formats));
	drm_connector_helper_add(&writeback->base,
				 &gemgl_writeback_helper_funcs);
	return drm_writeback_connector_init_with_encoder(
		crtc->dev, writeback, encoder, &gemgl_writeback_funcs, formats,
		ARRAY_SIZE(formats));
}
