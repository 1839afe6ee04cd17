// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The scene that a CRTC's commits have left, as a real one's registers hold it,
 * and the three ways to read it: CRCs, writeback and a capture.
 */

#include <linux/module.h>
#include <linux/uaccess.h>

#include <drm/drm_framebuffer.h>
#include <drm/gemgl_drm.h>

#include "composer/gemgl_composer.h"
#include "gemgl_scanout.h"

static void gemgl_layer_update(struct gemgl_layer *layer,
			       const struct drm_plane_state *state, bool shown)
{
	drm_framebuffer_assign(&layer->fb, shown ? state->fb : NULL);
	layer->src = drm_plane_state_src(state);
	layer->dst = drm_plane_state_dest(state);
	layer->rotation = state->rotation;
	layer->zpos = state->zpos;
	layer->alpha = state->alpha;
	layer->blend_mode = state->pixel_blend_mode;
	layer->encoding = state->color_encoding;
	layer->range = state->color_range;
}

static void gemgl_scene_update(struct gemgl_scene *scene, struct drm_crtc *crtc,
			       struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct drm_plane_state *plane_state;
	struct drm_plane *plane;
	int i;

	scene->width = new->active ? new->mode.hdisplay : 0;
	scene->height = new->active ? new->mode.vdisplay : 0;
	scene->has_gamma = new->gamma_lut;
	if (new->gamma_lut)
		memcpy(scene->gamma, new->gamma_lut->data,
		       sizeof(scene->gamma));

	for_each_new_plane_in_state(state, plane, plane_state, i)
		gemgl_layer_update(&scene->layers[drm_plane_index(plane)],
				   plane_state, plane_state->crtc == crtc);
}

/* Takes over a commit's state, and arms its event. */
void gemgl_scanout_flush(struct gemgl_scanout *scanout,
			 struct drm_atomic_commit *state)
{
	struct drm_crtc *crtc = scanout->crtc;

	/* A client that flips at every vblank would leave no frame its CRC. */
	flush_work(&scanout->crc_work);

	mutex_lock(&scanout->lock);
	gemgl_scene_update(&scanout->scene, crtc, state);
	drm_crtc_vblank_atomic_flush(crtc, state);
	scanout->first_frame = drm_crtc_vblank_count(crtc) + 1;
	mutex_unlock(&scanout->lock);
}

static void gemgl_scanout_add_crc(struct work_struct *work)
{
	struct gemgl_scanout *scanout =
		container_of(work, struct gemgl_scanout, crc_work);
	u64 frame = scanout->crc_frame;
	u32 crc;

	mutex_lock(&scanout->lock);
	/* An earlier frame showed a scene that is gone. */
	if (scanout->scene.width && frame >= scanout->first_frame &&
	    !gemgl_compose_crc(&scanout->scene, &crc))
		drm_crtc_add_crc_entry(scanout->crtc, true, frame, &crc);
	mutex_unlock(&scanout->lock);

	clear_bit_unlock(0, &scanout->crc_busy);
}

/* A frame that begins while the last is still being composed gets no CRC. */
void gemgl_scanout_vblank(struct gemgl_scanout *scanout)
{
	if (!READ_ONCE(scanout->wants_crc) ||
	    test_and_set_bit_lock(0, &scanout->crc_busy))
		return;

	scanout->crc_frame = drm_crtc_vblank_count(scanout->crtc);
	queue_work(system_long_wq, &scanout->crc_work);
}

/* The core has one reader at a time, whose file does not hold the module. */
int gemgl_scanout_want_crc(struct gemgl_scanout *scanout, bool wanted)
{
	int ret;

	if (wanted) {
		ret = drm_crtc_vblank_get(scanout->crtc);
		if (ret)
			return ret;
		if (!try_module_get(THIS_MODULE)) {
			drm_crtc_vblank_put(scanout->crtc);
			return -ENODEV;
		}
	}

	if (xchg(&scanout->wants_crc, wanted)) {
		flush_work(&scanout->crc_work);
		drm_crtc_vblank_put(scanout->crtc);
		module_put(THIS_MODULE);
	}
	return 0;
}

int gemgl_scanout_write_back(struct gemgl_scanout *scanout,
			     struct drm_framebuffer *fb)
{
	int ret;

	mutex_lock(&scanout->lock);
	ret = gemgl_compose_to_fb(&scanout->scene, fb);
	mutex_unlock(&scanout->lock);

	return ret;
}

/* Through a copy, since a fault on the caller's memory must not hold up flips. */
int gemgl_scanout_capture(struct gemgl_scanout *scanout,
			  struct drm_gemgl_capture *args)
{
	void *pixels = NULL;
	size_t size;
	int ret;

	if (mutex_lock_killable(&scanout->lock))
		return -EINTR;

	args->width = scanout->scene.width;
	args->height = scanout->scene.height;
	size = array3_size(args->width, args->height, 4);
	if (!size) {
		ret = -ENODATA;
	} else if (size > args->size) {
		ret = -ENOSPC;
	} else {
		pixels = kvmalloc(size, GFP_KERNEL_ACCOUNT);
		ret = pixels ?
			      gemgl_compose_to_memory(&scanout->scene, pixels) :
			      -ENOMEM;
	}
	mutex_unlock(&scanout->lock);

	if (!ret && copy_to_user(u64_to_user_ptr(args->pixels), pixels, size))
		ret = -EFAULT;
	kvfree(pixels);
	return ret;
}

/* The commit that switches the CRTC off drops the references, and ends the work. */
void gemgl_scanout_init(struct gemgl_scanout *scanout, struct drm_crtc *crtc)
{
	scanout->crtc = crtc;
	mutex_init(&scanout->lock);
	INIT_WORK(&scanout->crc_work, gemgl_scanout_add_crc);
}
