// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The scene that a CRTC shows, as a real one's registers hold it. Scenes are
 * only borrowed from the CRTC's states, so a flip never has to free one.
 */

#include <linux/slab.h>
#include <linux/uaccess.h>

#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_vblank.h>
#include <drm/gemgl_drm.h>

#include "composer/gemgl_composer.h"
#include "gemgl_scanout.h"

/*
 * Shows @scene from the next vblank, which sends @event. Either may be NULL.
 * The scene must stay until a later commit has retired it.
 */
void gemgl_scanout_flip(struct gemgl_scanout *scanout,
			struct gemgl_scene *scene,
			struct drm_pending_vblank_event *event)
{
	struct drm_crtc *crtc = scanout->crtc;

	spin_lock_irq(&scanout->lock);
	spin_lock(&crtc->dev->event_lock);
	if (event && scene && !drm_crtc_vblank_get(crtc))
		drm_crtc_arm_vblank_event(crtc, event);
	else if (event)
		drm_crtc_send_vblank_event(crtc, event);
	spin_unlock(&crtc->dev->event_lock);

	WRITE_ONCE(scanout->latest, scene);
	scanout->due = drm_crtc_vblank_count(crtc) + 1;
	spin_unlock_irq(&scanout->lock);
}

/* A replaced @scene still shows if its commit did not wait for a vblank. */
void gemgl_scanout_retire(struct gemgl_scanout *scanout,
			  const struct gemgl_scene *scene)
{
	spin_lock_irq(&scanout->lock);
	if (scanout->shown == scene)
		scanout->shown = scanout->latest;
	spin_unlock_irq(&scanout->lock);
}

/* False if vblanks are off. A late timer stands for all the frames it missed. */
bool gemgl_scanout_vblank(struct gemgl_scanout *scanout)
{
	unsigned long flags;
	bool enabled;

	spin_lock_irqsave(&scanout->lock, flags);
	enabled = drm_crtc_handle_vblank(scanout->crtc);
	if (enabled) {
		u64 frame = drm_crtc_vblank_count(scanout->crtc);

		if (frame >= scanout->due) {
			gemgl_crc_add_frames(&scanout->crc, scanout->shown,
					     frame - 1);
			scanout->shown = scanout->latest;
		}
		gemgl_crc_add_frames(&scanout->crc, scanout->shown, frame);
	}
	spin_unlock_irqrestore(&scanout->lock, flags);

	return enabled;
}

/* Vblanks must be off. Nothing shows until the next flip. */
void gemgl_scanout_disable(struct gemgl_scanout *scanout)
{
	spin_lock_irq(&scanout->lock);
	gemgl_crc_add_frames(&scanout->crc, scanout->shown,
			     drm_crtc_vblank_count(scanout->crtc));
	scanout->shown = NULL;
	scanout->due = U64_MAX;
	spin_unlock_irq(&scanout->lock);
}

static struct gemgl_scene *gemgl_scanout_get(struct gemgl_scanout *scanout)
{
	struct gemgl_scene *scene;

	spin_lock_irq(&scanout->lock);
	scene = gemgl_scene_get(scanout->latest);
	spin_unlock_irq(&scanout->lock);

	return scene;
}

static int gemgl_scene_capture(struct gemgl_scene *scene, void *pixels)
{
	struct gemgl_frame *frame = gemgl_frame_create(scene, NULL);
	int ret;

	if (IS_ERR(frame))
		return PTR_ERR(frame);

	ret = gemgl_frame_to_memory(frame, pixels);
	gemgl_frame_destroy(frame);
	return ret;
}

/*
 * Replaces *@pixels, which the caller frees. Gives -EAGAIN if a flip came
 * meanwhile, since its client may have drawn into what was being read.
 */
static int gemgl_scanout_try_capture(struct gemgl_scanout *scanout,
				     struct drm_gemgl_capture *args,
				     void **pixels)
{
	struct gemgl_scene *scene = gemgl_scanout_get(scanout);
	size_t size;
	int ret;

	args->width = scene ? scene->width : 0;
	args->height = scene ? scene->height : 0;
	size = array3_size(args->width, args->height, 4);
	if (!scene) {
		ret = -ENODATA;
	} else if (size > args->size) {
		ret = -ENOSPC;
	} else {
		kvfree(*pixels);
		*pixels = kvmalloc(size, GFP_KERNEL_ACCOUNT);
		ret = *pixels ? gemgl_scene_capture(scene, *pixels) : -ENOMEM;
		if (!ret && READ_ONCE(scanout->latest) != scene)
			ret = -EAGAIN;
	}

	gemgl_scene_put(scene);
	return ret;
}

/* Through a copy, since a fault on the caller's memory must not hold up flips. */
int gemgl_scanout_capture(struct gemgl_scanout *scanout,
			  struct drm_gemgl_capture *args)
{
	void *pixels = NULL;
	int ret = gemgl_scanout_try_capture(scanout, args, &pixels);

	/* With new commits kept out, only those under way can spoil a try. */
	if (ret == -EAGAIN) {
		ret = mutex_lock_killable(&scanout->capture_lock);
		if (ret)
			goto out;
		do
			ret = gemgl_scanout_try_capture(scanout, args, &pixels);
		while (ret == -EAGAIN);
		mutex_unlock(&scanout->capture_lock);
	}

	if (!ret && copy_to_user(u64_to_user_ptr(args->pixels), pixels,
				 array3_size(args->width, args->height, 4)))
		ret = -EFAULT;
out:
	kvfree(pixels);
	return ret;
}

/* For a commit that can still fail. */
int gemgl_scanout_wait_for_capture(struct gemgl_scanout *scanout)
{
	if (mutex_lock_interruptible(&scanout->capture_lock))
		return -ERESTARTSYS;
	mutex_unlock(&scanout->capture_lock);
	return 0;
}

void gemgl_scanout_init(struct gemgl_scanout *scanout, struct drm_crtc *crtc)
{
	scanout->crtc = crtc;
	spin_lock_init(&scanout->lock);
	mutex_init(&scanout->capture_lock);
	gemgl_crc_init(&scanout->crc, crtc);
}
