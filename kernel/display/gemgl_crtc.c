// SPDX-License-Identifier: GPL-2.0 OR MIT

/**
 * DOC: Vertical blanking
 *
 * Frames begin at fixed steps from the moment the CRTC was enabled. Timestamps
 * are worked out from the clock and the DRM core counts frames from those, so
 * a late timer shifts neither. The timer only stands in for the interrupt, and
 * runs only while the core wants one.
 *
 * Newer kernels have a vblank timer in the core. That one starts a new series of
 * frames whenever it is switched on again, so it cannot keep this promise.
 */

#include <linux/hrtimer.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_drv.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_vblank.h>

#include "gemgl_compat.h"
#include "gemgl_crtc.h"
#include "gemgl_limits.h"
#include "gemgl_out_fence.h"
#include "gemgl_plane.h"
#include "gemgl_scanout.h"

/* Userspace makes up modes; these keep commits prompt and the timer tame. */
#define GEMGL_MIN_REFRESH 1
#define GEMGL_MAX_REFRESH 1000

struct gemgl_crtc {
	struct drm_crtc base;
	struct gemgl_scanout scanout;
	struct hrtimer timer;

	/* Guards @epoch and @frame_ns. */
	spinlock_t lock;
	ktime_t epoch;
	u32 frame_ns;
};

struct gemgl_crtc_state {
	struct drm_crtc_state base;
	/* A reference, once the state is being committed and if it is active. */
	struct gemgl_scene *scene;
};

static struct gemgl_crtc_state *
to_gemgl_crtc_state(struct drm_crtc_state *state)
{
	return container_of(state, struct gemgl_crtc_state, base);
}

struct gemgl_scene *gemgl_crtc_scene(struct drm_crtc_state *state)
{
	return to_gemgl_crtc_state(state)->scene;
}

static struct gemgl_crtc *to_gemgl_crtc(struct drm_crtc *crtc)
{
	return container_of(crtc, struct gemgl_crtc, base);
}

struct gemgl_scanout *gemgl_crtc_scanout(struct drm_crtc *crtc)
{
	return &to_gemgl_crtc(crtc)->scanout;
}

/* When the frame begins that is @ahead frames after the present one. */
static ktime_t gemgl_crtc_frame_start(struct gemgl_crtc *gcrtc,
				      unsigned int ahead)
{
	unsigned long flags;
	ktime_t start;
	u64 frame;

	spin_lock_irqsave(&gcrtc->lock, flags);
	frame = div_u64(ktime_sub(ktime_get(), gcrtc->epoch), gcrtc->frame_ns);
	start = ktime_add_ns(gcrtc->epoch, (frame + ahead) * gcrtc->frame_ns);
	spin_unlock_irqrestore(&gcrtc->lock, flags);

	return start;
}

static int gemgl_crtc_enable_vblank(struct drm_crtc *crtc)
{
	struct gemgl_crtc *gcrtc = to_gemgl_crtc(crtc);

	hrtimer_start(&gcrtc->timer, gemgl_crtc_frame_start(gcrtc, 1),
		      HRTIMER_MODE_ABS);
	return 0;
}

/*
 * The caller holds a lock that the timer takes, so this cannot wait for it.
 * A timer that gets away finds vblanks off, and stops.
 */
static void gemgl_crtc_disable_vblank(struct drm_crtc *crtc)
{
	hrtimer_try_to_cancel(&to_gemgl_crtc(crtc)->timer);
}

/* Rearms by hrtimer_start(), which may race with the one above; forwarding may not. */
static enum hrtimer_restart gemgl_crtc_vblank(struct hrtimer *timer)
{
	struct gemgl_crtc *gcrtc =
		container_of(timer, struct gemgl_crtc, timer);
	ktime_t next = gemgl_crtc_frame_start(gcrtc, 1);

	if (gemgl_scanout_vblank(&gcrtc->scanout))
		hrtimer_start(timer, next, HRTIMER_MODE_ABS);
	return HRTIMER_NORESTART;
}

static bool gemgl_crtc_get_vblank_timestamp(struct drm_crtc *crtc,
					    int *max_error, ktime_t *time,
					    bool in_vblank_irq)
{
	*time = gemgl_crtc_frame_start(to_gemgl_crtc(crtc), 0);
	return true;
}

static enum drm_mode_status
gemgl_crtc_mode_valid(struct drm_crtc *crtc,
		      const struct drm_display_mode *mode)
{
	u64 pixels_per_frame = (u64)mode->htotal * mode->vtotal;
	u64 pixels_per_second = (u64)mode->clock * 1000;

	if (mode->flags & DRM_MODE_FLAG_INTERLACE)
		return MODE_NO_INTERLACE;
	if (mode->flags & DRM_MODE_FLAG_DBLSCAN || mode->vscan > 1)
		return MODE_NO_DBLESCAN;
	if (mode->flags & DRM_MODE_FLAG_3D_MASK)
		return MODE_NO_STEREO;
	if (mode->hdisplay > GEMGL_MAX_FB_SIZE)
		return MODE_BAD_HVALUE;
	if (mode->vdisplay > GEMGL_MAX_FB_SIZE)
		return MODE_BAD_VVALUE;
	/* The core works out a frame's duration from this number, as an int. */
	if (!pixels_per_frame || pixels_per_frame > INT_MAX)
		return MODE_BAD;
	if (pixels_per_second < pixels_per_frame * GEMGL_MIN_REFRESH)
		return MODE_CLOCK_LOW;
	if (pixels_per_second > pixels_per_frame * GEMGL_MAX_REFRESH)
		return MODE_CLOCK_HIGH;
	return MODE_OK;
}

static int gemgl_crtc_atomic_check(struct drm_crtc *crtc,
				   struct drm_atomic_commit *state)
{
	struct drm_crtc_state *old_state =
		drm_atomic_get_old_crtc_state(state, crtc);
	struct drm_crtc_state *new_state =
		drm_atomic_get_new_crtc_state(state, crtc);

	/* An ioctl that was under way must not undo the shutdown on unbind. */
	if ((new_state->enable > old_state->enable ||
	     new_state->active > old_state->active) &&
	    drm_dev_is_unplugged(crtc->dev))
		return -ENODEV;

	/* The helpers skip a mode whose pixel time rounds to the present one's. */
	if (new_state->enable &&
	    gemgl_crtc_mode_valid(crtc, &new_state->mode) != MODE_OK)
		return -EINVAL;

	if (new_state->gamma_lut &&
	    drm_color_lut_size(new_state->gamma_lut) != GEMGL_GAMMA_SIZE)
		return -EINVAL;

	return 0;
}

/* The CRTC's share of a commit that can still fail. */
int gemgl_crtc_setup(struct drm_crtc_state *new)
{
	struct drm_crtc *crtc = new->crtc;
	int ret;

	if (new->active) {
		ret = gemgl_scanout_wait_for_capture(gemgl_crtc_scanout(crtc));
		if (ret)
			return ret;

		to_gemgl_crtc_state(new)->scene = gemgl_scene_create(new);
		if (!gemgl_crtc_scene(new))
			return -ENOMEM;
	}

	if (!new->event)
		return 0;
	return gemgl_out_fence_adopt(new->event->base.fence, crtc->dev,
				     crtc->timeline_name);
}

/* After the flip, and before the commit frees the state that it replaced. */
void gemgl_crtc_retire(struct drm_crtc_state *old)
{
	gemgl_scanout_retire(gemgl_crtc_scanout(old->crtc),
			     gemgl_crtc_scene(old));
}

static void gemgl_crtc_atomic_enable(struct drm_crtc *crtc,
				     struct drm_atomic_commit *state)
{
	struct gemgl_crtc *gcrtc = to_gemgl_crtc(crtc);

	spin_lock_irq(&gcrtc->lock);
	gcrtc->epoch = ktime_get();
	gcrtc->frame_ns = crtc->dev->vblank[drm_crtc_index(crtc)].framedur_ns;
	spin_unlock_irq(&gcrtc->lock);

	drm_crtc_vblank_on(crtc);
}

static void gemgl_crtc_atomic_disable(struct drm_crtc *crtc,
				      struct drm_atomic_commit *state)
{
	drm_crtc_vblank_off(crtc);
	hrtimer_cancel(&to_gemgl_crtc(crtc)->timer);
	gemgl_scanout_disable(gemgl_crtc_scanout(crtc));
}

static void gemgl_crtc_atomic_flush(struct drm_crtc *crtc,
				    struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);

	gemgl_scanout_flip(gemgl_crtc_scanout(crtc), gemgl_crtc_scene(new),
			   new->event);
	new->event = NULL;
}

static struct drm_crtc_state *gemgl_crtc_duplicate_state(struct drm_crtc *crtc)
{
	struct gemgl_crtc_state *state = kzalloc(sizeof(*state), GFP_KERNEL);

	if (!state)
		return NULL;

	__drm_atomic_helper_crtc_duplicate_state(crtc, &state->base);
	return &state->base;
}

static void gemgl_crtc_destroy_state(struct drm_crtc *crtc,
				     struct drm_crtc_state *state)
{
	gemgl_scene_put(gemgl_crtc_scene(state));
	__drm_atomic_helper_crtc_destroy_state(state);
	kfree(to_gemgl_crtc_state(state));
}

static void gemgl_crtc_reset(struct drm_crtc *crtc)
{
	struct gemgl_crtc_state *state = kzalloc(sizeof(*state), GFP_KERNEL);

	if (crtc->state)
		gemgl_crtc_destroy_state(crtc, crtc->state);
	__drm_atomic_helper_crtc_reset(crtc, state ? &state->base : NULL);
}

static const char *const gemgl_crc_sources[] = { "auto" };

static const char *const *gemgl_crtc_get_crc_sources(struct drm_crtc *crtc,
						     size_t *count)
{
	*count = ARRAY_SIZE(gemgl_crc_sources);
	return gemgl_crc_sources;
}

static int gemgl_crtc_verify_crc_source(struct drm_crtc *crtc,
					const char *source, size_t *values)
{
	*values = 1;
	return source && strcmp(source, gemgl_crc_sources[0]) ? -EINVAL : 0;
}

static int gemgl_crtc_set_crc_source(struct drm_crtc *crtc, const char *source)
{
	struct gemgl_crc *crc = &gemgl_crtc_scanout(crtc)->crc;

	if (source)
		return gemgl_crc_open(crc);
	gemgl_crc_close(crc);
	return 0;
}

/* Also what the legacy ioctls keep outside the state. */
void gemgl_crtc_reset_properties(struct drm_crtc_state *state)
{
	u16 *legacy = state->crtc->gamma_store;
	int i;

	if (drm_property_replace_blob(&state->gamma_lut, NULL))
		state->color_mgmt_changed = true;
	for (i = 0; i < 3 * GEMGL_GAMMA_SIZE; i++)
		legacy[i] = i % GEMGL_GAMMA_SIZE << 8;
	state->vrr_enabled = false;
	state->crtc->cursor_x = 0;
	state->crtc->cursor_y = 0;
}

static const struct drm_crtc_helper_funcs gemgl_crtc_helper_funcs = {
	.mode_valid = gemgl_crtc_mode_valid,
	.atomic_check = gemgl_crtc_atomic_check,
	.atomic_enable = gemgl_crtc_atomic_enable,
	.atomic_disable = gemgl_crtc_atomic_disable,
	.atomic_flush = gemgl_crtc_atomic_flush,
};

static const struct drm_crtc_funcs gemgl_crtc_funcs = {
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.reset = gemgl_crtc_reset,
	.atomic_duplicate_state = gemgl_crtc_duplicate_state,
	.atomic_destroy_state = gemgl_crtc_destroy_state,
	.enable_vblank = gemgl_crtc_enable_vblank,
	.disable_vblank = gemgl_crtc_disable_vblank,
	.get_vblank_timestamp = gemgl_crtc_get_vblank_timestamp,
	.get_crc_sources = gemgl_crtc_get_crc_sources,
	.verify_crc_source = gemgl_crtc_verify_crc_source,
	.set_crc_source = gemgl_crtc_set_crc_source,
};

/* The commit that switches the CRTC off can fail, for want of memory. */
static void gemgl_crtc_stop_timer(struct drm_device *drm, void *timer)
{
	hrtimer_cancel(timer);
}

struct drm_crtc *gemgl_crtc_create(struct drm_device *drm)
{
	struct drm_plane *primary, *cursor;
	struct gemgl_crtc *gcrtc;
	int ret;

	primary = gemgl_plane_create(drm, DRM_PLANE_TYPE_PRIMARY, 0);
	if (IS_ERR(primary))
		return ERR_CAST(primary);

	cursor = gemgl_plane_create(drm, DRM_PLANE_TYPE_CURSOR, 0);
	if (IS_ERR(cursor))
		return ERR_CAST(cursor);

	gcrtc = drmm_crtc_alloc_with_planes(drm, struct gemgl_crtc, base,
					    primary, cursor, &gemgl_crtc_funcs,
					    NULL);
	if (IS_ERR(gcrtc))
		return ERR_CAST(gcrtc);
	drm_crtc_helper_add(&gcrtc->base, &gemgl_crtc_helper_funcs);

	ret = drm_mode_crtc_set_gamma_size(&gcrtc->base, GEMGL_GAMMA_SIZE);
	if (ret)
		return ERR_PTR(ret);
	drm_crtc_enable_color_mgmt(&gcrtc->base, 0, false, GEMGL_GAMMA_SIZE);

	gemgl_scanout_init(&gcrtc->scanout, &gcrtc->base);
	spin_lock_init(&gcrtc->lock);
	/* The core may ask for a timestamp before any mode is set. */
	gcrtc->frame_ns = NSEC_PER_SEC / 60;
	hrtimer_setup(&gcrtc->timer, gemgl_crtc_vblank, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS);

	ret = drmm_add_action(drm, gemgl_crtc_stop_timer, &gcrtc->timer);
	return ret ? ERR_PTR(ret) : &gcrtc->base;
}
