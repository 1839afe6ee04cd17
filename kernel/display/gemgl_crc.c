// SPDX-License-Identifier: GPL-2.0 OR MIT

/**
 * DOC: CRCs
 *
 * Each vblank notes which scene its frame shows, and a work composes them later.
 * No commit waits for that work. When it falls behind, one picture serves all the
 * waiting frames of equal scenes, so it catches up however slow it is.
 */

#include <linux/module.h>

#include <drm/drm_crtc.h>
#include <drm/drm_debugfs_crc.h>
#include <drm/drm_drv.h>
#include <drm/drm_vblank.h>

#include "composer/gemgl_composer.h"
#include "gemgl_crc.h"
#include "gemgl_device.h"

#define GEMGL_CRC_WAKE_INTERVAL (HZ / 10)

static struct workqueue_struct *gemgl_crc_wq(struct gemgl_crc *crc)
{
	return to_gemgl_device(crc->crtc->dev)->wq;
}

static void gemgl_crc_queue(struct gemgl_crc *crc, struct gemgl_scene *scene,
			    u64 last)
{
	struct gemgl_crc_span *end = crc->queued + crc->count;

	if (crc->count && end[-1].scene == scene &&
	    end[-1].last + 1 == crc->next_frame) {
		end[-1].last = last;
	} else if (crc->count < GEMGL_CRC_SPANS) {
		end->scene = gemgl_scene_get(scene);
		end->first = crc->next_frame;
		end->last = last;
		crc->count++;
	}
	queue_work(gemgl_crc_wq(crc), &crc->work);
}

/* The frames that are new, up to @last, showed @scene; or nothing, if it is NULL. */
void gemgl_crc_add_frames(struct gemgl_crc *crc, struct gemgl_scene *scene,
			  u64 last)
{
	unsigned long flags;

	spin_lock_irqsave(&crc->lock, flags);
	if (crc->readers && last >= crc->next_frame) {
		if (scene)
			gemgl_crc_queue(crc, scene, last);
		crc->next_frame = last + 1;
	}
	spin_unlock_irqrestore(&crc->lock, flags);
}

static int gemgl_crc_compose(struct gemgl_crc *crc, struct gemgl_crc_span *span)
{
	const struct gemgl_crc_span *earlier;
	struct gemgl_frame *frame;
	int ret;

	for (earlier = crc->taken; earlier < span; earlier++) {
		if (gemgl_scene_equal(earlier->scene, span->scene)) {
			span->value = earlier->value;
			return earlier->error;
		}
	}

	frame = gemgl_frame_create(span->scene, NULL);
	if (IS_ERR(frame))
		return PTR_ERR(frame);

	ret = gemgl_frame_to_crc(frame, &span->value);
	gemgl_frame_destroy(frame);
	return ret;
}

static void gemgl_crc_work(struct work_struct *work)
{
	struct gemgl_crc *crc = container_of(work, struct gemgl_crc, work);
	struct gemgl_crc_span *span, *end;
	u64 frame;

	spin_lock_irq(&crc->lock);
	memcpy(crc->taken, crc->queued, crc->count * sizeof(*span));
	end = crc->taken + crc->count;
	crc->count = 0;
	spin_unlock_irq(&crc->lock);

	for (span = crc->taken; span < end && READ_ONCE(crc->readers); span++) {
		span->error = gemgl_crc_compose(crc, span);
		if (span->error)
			continue;

		for (frame = span->first; frame <= span->last; frame++) {
			drm_crtc_add_crc_entry(crc->crtc, true, frame,
					       &span->value);
			cond_resched();
		}
	}

	for (span = crc->taken; span < end; span++)
		gemgl_scene_put(span->scene);
}

/* The core's file holds neither the module nor the device, so this does. */
int gemgl_crc_open(struct gemgl_crc *crc)
{
	int ret = drm_crtc_vblank_get(crc->crtc);

	if (ret)
		return ret;
	if (!try_module_get(THIS_MODULE)) {
		drm_crtc_vblank_put(crc->crtc);
		return -ENODEV;
	}
	drm_dev_get(crc->crtc->dev);

	/* The core lets the next reader in while the last is still closing. */
	spin_lock_irq(&crc->lock);
	WRITE_ONCE(crc->readers, crc->readers + 1);
	crc->next_frame = drm_crtc_vblank_count(crc->crtc) + 1;
	spin_unlock_irq(&crc->lock);
	return 0;
}

/* The core still uses the CRTC after gemgl_crc_close(), but does not sleep. */
static void gemgl_crc_put_device(struct work_struct *work)
{
	struct gemgl_crc *crc = container_of(work, struct gemgl_crc, put_work);

	synchronize_rcu_tasks();
	drm_dev_put(crc->crtc->dev);
}

void gemgl_crc_close(struct gemgl_crc *crc)
{
	spin_lock_irq(&crc->lock);
	WRITE_ONCE(crc->readers, crc->readers - 1);
	spin_unlock_irq(&crc->lock);
	flush_work(&crc->work);
	drm_crtc_vblank_put(crc->crtc);

	/* A work that has yet to start holds the device for this reader too. */
	if (!queue_work(gemgl_crc_wq(crc), &crc->put_work))
		drm_dev_put(crc->crtc->dev);
	module_put(THIS_MODULE);
}

/* Only an entry ends a read. This one has no frame number. */
static void gemgl_crc_wake_reader(struct gemgl_crc *crc)
{
#ifdef CONFIG_DEBUG_FS
	u32 none = 0;

	if (wq_has_sleeper(&crc->crtc->crc.wq))
		drm_crtc_add_crc_entry(crc->crtc, false, 0, &none);
#endif
}

static void gemgl_crc_keep_waking(struct work_struct *work)
{
	struct gemgl_crc *crc =
		container_of(work, struct gemgl_crc, wake_work.work);

	gemgl_crc_wake_reader(crc);
	gemgl_crc_begin_unplug(crc);
}

/* Removing the file waits for a read, which may wait for a CRTC that is off. */
void gemgl_crc_begin_unplug(struct gemgl_crc *crc)
{
	queue_delayed_work(gemgl_crc_wq(crc), &crc->wake_work,
			   GEMGL_CRC_WAKE_INTERVAL);
}

/* Whoever polls the file now finds that it is gone. */
void gemgl_crc_end_unplug(struct gemgl_crc *crc)
{
	cancel_delayed_work_sync(&crc->wake_work);
	gemgl_crc_wake_reader(crc);
}

void gemgl_crc_init(struct gemgl_crc *crc, struct drm_crtc *crtc)
{
	crc->crtc = crtc;
	spin_lock_init(&crc->lock);
	INIT_WORK(&crc->work, gemgl_crc_work);
	INIT_WORK(&crc->put_work, gemgl_crc_put_device);
	INIT_DELAYED_WORK(&crc->wake_work, gemgl_crc_keep_waking);
}
