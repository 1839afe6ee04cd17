// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The core's out-fences have their lock in the device and their name in the
 * module, and hold neither. A sync file can outlive both, and only a fence's
 * operations learn of its end. So each gets operations that hold the two.
 */

#include <linux/dma-fence.h>
#include <linux/module.h>
#include <linux/slab.h>

#include <drm/drm_drv.h>

#include "gemgl_compat.h"
#include "gemgl_device.h"
#include "gemgl_out_fence.h"

struct gemgl_out_fence {
	struct dma_fence_ops ops;
	struct drm_device *drm;
	const char *timeline;
	/* A fence can be released in an interrupt, and a device cannot. */
	struct work_struct free_work;
	struct rcu_head rcu;
};

static struct gemgl_out_fence *to_gemgl_out_fence(struct dma_fence *fence)
{
	return container_of(gemgl_fence_ops_of(fence), struct gemgl_out_fence,
			    ops);
}

static const char *gemgl_out_fence_driver_name(struct dma_fence *fence)
{
	return to_gemgl_out_fence(fence)->drm->driver->name;
}

static const char *gemgl_out_fence_timeline_name(struct dma_fence *fence)
{
	return to_gemgl_out_fence(fence)->timeline;
}

static void gemgl_out_fence_free(struct work_struct *work)
{
	struct gemgl_out_fence *out =
		container_of(work, struct gemgl_out_fence, free_work);

	drm_dev_put(out->drm);
	kfree_rcu(out, rcu);
}

static void gemgl_out_fence_release(struct dma_fence *fence)
{
	struct gemgl_out_fence *out = to_gemgl_out_fence(fence);

	dma_fence_free(fence);
	queue_work(to_gemgl_device(out->drm)->wq, &out->free_work);
	module_put(THIS_MODULE);
}

/*
 * @fence is NULL, or belongs to a commit that has not yet made it public.
 * @timeline lives as long as @drm.
 */
int gemgl_out_fence_adopt(struct dma_fence *fence, struct drm_device *drm,
			  const char *timeline)
{
	struct gemgl_out_fence *out;

	if (!fence)
		return 0;

	out = kzalloc(sizeof(*out), GFP_KERNEL_ACCOUNT);
	if (!out)
		return -ENOMEM;

	__module_get(THIS_MODULE);
	drm_dev_get(drm);
	out->drm = drm;
	out->timeline = timeline;
	INIT_WORK(&out->free_work, gemgl_out_fence_free);
	out->ops.get_driver_name = gemgl_out_fence_driver_name;
	out->ops.get_timeline_name = gemgl_out_fence_timeline_name;
	out->ops.release = gemgl_out_fence_release;
	gemgl_fence_set_ops(fence, &out->ops);
	return 0;
}
