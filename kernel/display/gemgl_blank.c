// SPDX-License-Identifier: GPL-2.0 OR MIT

/**
 * DOC: The blank screen
 *
 * Programs expect a display that is already running, as a console leaves it:
 * they wait for its vblanks, or put its framebuffer back when they end. fbdev
 * emulation would also take over the machine's console. So whenever nobody has
 * the primary node open, the first output shows black in the preferred mode,
 * with nothing left of what its last master set.
 */

#include <linux/module.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_uapi.h>
#include <drm/drm_edid.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_shmem_helper.h>

#include "gemgl_blank.h"
#include "gemgl_compat.h"
#include "gemgl_crtc.h"
#include "gemgl_device.h"
#include "gemgl_fb.h"
#include "gemgl_limits.h"
#include "gemgl_plane.h"

/* As long as the core waits for an earlier commit. */
#define GEMGL_BLANK_WAIT (10 * HZ)

/* It has no handle, takes no VRAM, and gets no pages until it is read. */
static struct drm_framebuffer *gemgl_blank_create_fb(struct drm_device *drm)
{
	const struct drm_mode_fb_cmd2 cmd = {
		.width = GEMGL_PREFERRED_WIDTH,
		.height = GEMGL_PREFERRED_HEIGHT,
		.pixel_format = DRM_FORMAT_XRGB8888,
		.pitches = { 4 * GEMGL_PREFERRED_WIDTH },
	};
	struct drm_gem_object *objs[DRM_FORMAT_MAX_PLANES] = {};
	struct drm_gem_shmem_object *shmem;
	struct drm_framebuffer *fb;

	shmem = drm_gem_shmem_create(drm, cmd.pitches[0] * cmd.height);
	if (IS_ERR(shmem))
		return ERR_CAST(shmem);

	objs[0] = &shmem->base;
	fb = gemgl_fb_wrap(objs, &cmd);
	drm_gem_object_put(objs[0]);
	return fb;
}

/* @fb is NULL for a plane that is to be off. */
static int gemgl_blank_set_plane(struct drm_atomic_commit *state,
				 struct drm_plane *plane, struct drm_crtc *crtc,
				 struct drm_framebuffer *fb)
{
	struct drm_plane_state *new = drm_atomic_get_plane_state(state, plane);

	if (IS_ERR(new))
		return PTR_ERR(new);

	gemgl_plane_reset_properties(new);
	drm_atomic_set_fb_for_plane(new, fb);
	new->crtc_x = 0;
	new->crtc_y = 0;
	new->crtc_w = fb ? fb->width : 0;
	new->crtc_h = fb ? fb->height : 0;
	new->src_x = 0;
	new->src_y = 0;
	new->src_w = new->crtc_w << 16;
	new->src_h = new->crtc_h << 16;
	return drm_atomic_set_crtc_for_plane(new, fb ? crtc : NULL);
}

/* @mode is NULL for a CRTC that is to be off. */
static int gemgl_blank_set_crtc(struct drm_atomic_commit *state,
				struct drm_crtc *crtc,
				const struct drm_display_mode *mode)
{
	struct drm_crtc_state *new = drm_atomic_get_crtc_state(state, crtc);

	if (IS_ERR(new))
		return PTR_ERR(new);

	gemgl_crtc_reset_properties(new);
	new->active = mode;
	return drm_atomic_set_mode_for_crtc(new, mode);
}

static int gemgl_blank_set_connectors(struct gemgl_blank *blank,
				      struct drm_atomic_commit *state)
{
	struct drm_connector_list_iter iter;
	struct drm_connector *connector;
	int ret = 0;

	drm_connector_list_iter_begin(state->dev, &iter);
	drm_for_each_connector_iter(connector, &iter) {
		struct drm_crtc *crtc =
			connector == blank->connector ? blank->crtc : NULL;
		struct drm_connector_state *new;

		new = drm_atomic_get_connector_state(state, connector);
		if (IS_ERR(new))
			ret = PTR_ERR(new);
		else
			ret = drm_atomic_set_crtc_for_connector(new, crtc);
		if (ret)
			break;
	}
	drm_connector_list_iter_end(&iter);

	return ret;
}

static int gemgl_blank_set_all(struct gemgl_blank *blank,
			       struct drm_atomic_commit *state,
			       const struct drm_display_mode *mode,
			       struct drm_framebuffer *fb)
{
	struct drm_plane *plane;
	struct drm_crtc *crtc;
	int ret;

	drm_for_each_crtc(crtc, state->dev) {
		ret = gemgl_blank_set_crtc(state, crtc,
					   crtc == blank->crtc ? mode : NULL);
		if (ret)
			return ret;
	}

	drm_for_each_plane(plane, state->dev) {
		bool shown = plane == blank->crtc->primary;

		ret = gemgl_blank_set_plane(state, plane, blank->crtc,
					    shown ? fb : NULL);
		if (ret)
			return ret;
	}

	return gemgl_blank_set_connectors(blank, state);
}

static int gemgl_blank_commit(struct gemgl_blank *blank,
			      struct drm_framebuffer *fb)
{
	struct drm_modeset_acquire_ctx ctx;
	struct drm_device *drm = fb->dev;
	struct drm_display_mode *mode;
	struct drm_atomic_commit *state;
	int ret;

	mode = drm_mode_find_dmt(drm, fb->width, fb->height, 60, false);
	if (!mode)
		return -ENOMEM;
	mode->type |= DRM_MODE_TYPE_PREFERRED;
	drm_mode_set_crtcinfo(mode, 0);

	DRM_MODESET_LOCK_ALL_BEGIN(drm, ctx, 0, ret);
	state = drm_atomic_commit_alloc(drm);
	if (state) {
		state->acquire_ctx = &ctx;
		ret = gemgl_blank_set_all(blank, state, mode, fb) ?:
			      drm_atomic_commit(state);
		drm_atomic_commit_put(state);
	} else {
		ret = -ENOMEM;
	}
	DRM_MODESET_LOCK_ALL_END(drm, ctx, ret);

	drm_mode_destroy(drm, mode);
	return ret;
}

/*
 * A new buffer each time: GETFB hands the old one out, to be drawn into, exported
 * or fenced without any commit. A failure leaves the screen as it was.
 */
static void gemgl_blank_show(struct gemgl_blank *blank)
{
	struct drm_framebuffer *fb = gemgl_blank_create_fb(blank->crtc->dev);

	if (IS_ERR(fb))
		return;

	if (!gemgl_blank_commit(blank, fb))
		swap(blank->fb, fb);
	if (fb)
		drm_framebuffer_put(fb);
}

static void gemgl_blank_work(struct work_struct *work)
{
	struct gemgl_blank *blank =
		container_of(work, struct gemgl_blank, work);

	gemgl_blank_show(blank);
	module_put(THIS_MODULE);

	spin_lock(&blank->lock);
	WRITE_ONCE(blank->pending, blank->pending - 1);
	spin_unlock(&blank->lock);
	wake_up_all(&blank->shown);
}

/* Returns whether this was the last user. */
static bool gemgl_blank_put(struct gemgl_blank *blank)
{
	struct gemgl_device *gdev = to_gemgl_device(blank->crtc->dev);
	bool last;

	spin_lock(&blank->lock);
	last = !--blank->users && !blank->stopped;
	if (last) {
		/* An unload fails, and does not hang, behind a stuck commit. */
		__module_get(THIS_MODULE);
		if (queue_work(gdev->wq, &blank->work))
			WRITE_ONCE(blank->pending, blank->pending + 1);
		else
			module_put(THIS_MODULE);
	}
	spin_unlock(&blank->lock);

	return last;
}

/* Keeps the blank screen from taking the display. Fails only with -EINTR. */
int gemgl_blank_hold(struct gemgl_blank *blank)
{
	spin_lock(&blank->lock);
	blank->users++;
	spin_unlock(&blank->lock);

	if (!wait_event_killable(blank->shown, !READ_ONCE(blank->pending)))
		return 0;

	gemgl_blank_put(blank);
	return -EINTR;
}

/*
 * The core's own hook for a last close would also run, and wait for a vblank,
 * when a render client is the last. The wait is limited because an earlier
 * commit may need a fence that the caller has yet to signal.
 */
void gemgl_blank_release(struct gemgl_blank *blank)
{
	if (gemgl_blank_put(blank))
		wait_event_timeout(blank->shown, !READ_ONCE(blank->pending),
				   GEMGL_BLANK_WAIT);
}

/* It starts held, once. */
void gemgl_blank_init(struct gemgl_blank *blank, struct drm_crtc *crtc,
		      struct drm_connector *connector)
{
	blank->crtc = crtc;
	blank->connector = connector;
	blank->users = 1;
	spin_lock_init(&blank->lock);
	INIT_WORK(&blank->work, gemgl_blank_work);
	init_waitqueue_head(&blank->shown);
}

void gemgl_blank_fini(struct gemgl_blank *blank)
{
	spin_lock(&blank->lock);
	blank->stopped = true;
	spin_unlock(&blank->lock);
	flush_work(&blank->work);

	if (blank->fb)
		drm_framebuffer_put(blank->fb);
}
