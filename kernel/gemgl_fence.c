// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Fences that a test holds back, in place of a GPU that is still at work. */

#include <linux/dma-fence.h>
#include <linux/dma-resv.h>
#include <linux/module.h>

#include <drm/drm_gem.h>
#include <drm/gemgl_drm.h>

#include "gemgl_compat.h"
#include "gemgl_fence.h"

/*
 * It holds the module, since a sync file can outlive every client and object.
 * The module's exit waits for a release that is still on its way out.
 */
struct gemgl_fence {
	struct dma_fence base;
	/* The lock of @base. */
	spinlock_t lock;
	/* Runs only while the client has its reference. */
	struct hrtimer timer;
};

static const char *gemgl_fence_name(struct dma_fence *base)
{
	return "gemgl";
}

static void gemgl_fence_release(struct dma_fence *base)
{
	dma_fence_free(base);
	module_put(THIS_MODULE);
}

static const struct dma_fence_ops gemgl_fence_ops = {
	.get_driver_name = gemgl_fence_name,
	.get_timeline_name = gemgl_fence_name,
	.release = gemgl_fence_release,
};

static enum hrtimer_restart gemgl_fence_expire(struct hrtimer *timer)
{
	dma_fence_signal(&container_of(timer, struct gemgl_fence, timer)->base);
	return HRTIMER_NORESTART;
}

static struct gemgl_fence *gemgl_fence_create(u32 timeout_ms)
{
	struct gemgl_fence *fence = kzalloc(sizeof(*fence), GFP_KERNEL_ACCOUNT);

	if (!fence)
		return NULL;

	__module_get(THIS_MODULE);
	spin_lock_init(&fence->lock);
	/* A timeline each: they are signalled in any order. */
	dma_fence_init(&fence->base, &gemgl_fence_ops, &fence->lock,
		       dma_fence_context_alloc(1), 1);
	hrtimer_setup(&fence->timer, gemgl_fence_expire, CLOCK_MONOTONIC,
		      HRTIMER_MODE_REL);
	hrtimer_start(&fence->timer, ms_to_ktime(timeout_ms), HRTIMER_MODE_REL);
	return fence;
}

/* Signals it, and drops the client's reference. */
static int gemgl_fence_finish(struct gemgl_fence *fence)
{
	int ret;

	hrtimer_cancel(&fence->timer);
	ret = dma_fence_is_signaled(&fence->base) ? -ETIMEDOUT : 0;
	dma_fence_signal(&fence->base);
	dma_fence_put(&fence->base);
	return ret;
}

static int gemgl_fence_add(struct gemgl_fence *fence, struct dma_resv *resv,
			   bool write)
{
	int ret = dma_resv_lock_interruptible(resv, NULL);

	if (ret)
		return ret;

	if (dma_resv_test_signaled(resv, dma_resv_usage_rw(write)))
		ret = dma_resv_reserve_fences(resv, 1);
	else
		ret = -EBUSY;
	if (!ret)
		dma_resv_add_fence(resv, &fence->base,
				   write ? DMA_RESV_USAGE_WRITE :
					   DMA_RESV_USAGE_READ);

	dma_resv_unlock(resv);
	return ret;
}

/* The caller has checked @obj and @args. */
int gemgl_fence_attach(struct gemgl_fences *fences, struct drm_gem_object *obj,
		       struct drm_gemgl_fence_attach *args)
{
	struct gemgl_fence *fence;
	u32 id;
	int ret;

	fence = gemgl_fence_create(args->timeout_ms ?: DRM_GEMGL_FENCE_MAX_MS);
	if (!fence)
		return -ENOMEM;

	/* The id names nothing yet, so no other thread can end the fence. */
	ret = xa_alloc(&fences->held, &id, NULL,
		       XA_LIMIT(1, DRM_GEMGL_MAX_FENCES), GFP_KERNEL_ACCOUNT);
	if (ret) {
		gemgl_fence_finish(fence);
		return ret == -EBUSY ? -ENOSPC : ret;
	}

	ret = gemgl_fence_add(fence, obj->resv,
			      args->flags & DRM_GEMGL_FENCE_WRITE);
	if (ret) {
		xa_erase(&fences->held, id);
		gemgl_fence_finish(fence);
		return ret;
	}

	/* Into a reserved place, this cannot fail. */
	xa_store(&fences->held, id, fence, GFP_KERNEL);
	args->fence = id;
	return 0;
}

int gemgl_fence_signal(struct gemgl_fences *fences, u32 id)
{
	struct gemgl_fence *fence;

	xa_lock(&fences->held);
	fence = xa_load(&fences->held, id);
	if (fence)
		__xa_erase(&fences->held, id);
	xa_unlock(&fences->held);

	return fence ? gemgl_fence_finish(fence) : -ENOENT;
}

void gemgl_fences_init(struct gemgl_fences *fences)
{
	xa_init_flags(&fences->held, XA_FLAGS_ALLOC1 | XA_FLAGS_ACCOUNT);
}

/* Signals all that are left. */
void gemgl_fences_fini(struct gemgl_fences *fences)
{
	struct gemgl_fence *fence;
	unsigned long id;

	xa_for_each(&fences->held, id, fence)
		gemgl_fence_finish(fence);
	xa_destroy(&fences->held);
}
