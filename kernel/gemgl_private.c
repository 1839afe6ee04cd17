// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Private objects: a GEM handle for a range of the client's heap. */

#include <linux/slab.h>

#include <drm/gemgl_drm.h>

#include "gemgl_client.h"
#include "gemgl_compat.h"
#include "gemgl_object.h"
#include "gemgl_private.h"
#include "gemgl_trace.h"
#include "heap/gemgl_heap.h"
#include "heap/gemgl_reclaim.h"

/*
 * It has one handle, and ends with that. The structure is then one of the heap's
 * spares, and may become another object.
 */
struct gemgl_private {
	struct gemgl_heap_object base;
	struct gemgl_object common;
	bool opened;
};

static struct kmem_cache *gemgl_private_slab;

static struct gemgl_private *to_gemgl_private(struct drm_gem_object *obj)
{
	return container_of(obj, struct gemgl_private, base.gem);
}

/* Where the object is in its client's heap. */
u64 gemgl_private_offset(struct drm_gem_object *obj)
{
	return to_gemgl_private(obj)->base.range.start;
}

/* Takes the object's share of the client's limit, the VRAM and the locked heap. */
static int gemgl_private_reserve(struct gemgl_client *client,
				 struct gemgl_private *bo, bool own_pages,
				 bool *zeroed)
{
	u64 size = bo->common.size;
	int ret;

	ret = gemgl_client_charge_locked(client, GEMGL_BUFFER, size);
	if (ret)
		goto err_flush;

	ret = gemgl_vram_charge(&client->gdev->vram, size, &bo->common.pool);
	if (ret)
		goto err_client;

	ret = gemgl_heap_alloc(client->heap, &bo->base.range, size, own_pages,
			       zeroed);
	if (ret)
		goto err_vram;

	return 0;

err_vram:
	gemgl_vram_uncharge(&client->gdev->vram, size, bo->common.pool);
err_client:
	gemgl_client_uncharge_locked(client, GEMGL_BUFFER, size);
err_flush:
	/* @bo is about to go, and its old range may be the last freed. */
	gemgl_heap_flush(client->heap);
	return ret;
}

/* Gives all that back. */
static void gemgl_private_retire(struct gemgl_client *client,
				 struct gemgl_private *bo)
{
	bool pause;

	gemgl_vram_uncharge(&client->gdev->vram, bo->common.size,
			    bo->common.pool);

	mutex_lock(&client->heap->lock);
	gemgl_client_uncharge_locked(client, GEMGL_BUFFER, bo->common.size);
	gemgl_heap_free(client->heap, &bo->base);
	pause = client->handles % 256 == 255;
	mutex_unlock(&client->heap->lock);

	gemgl_reclaim_notify(client->reclaim);
	/* The DRM core closes a file's millions of handles without a pause. */
	if (pause)
		cond_resched();
}

/* The first handle is made before anyone can give the object a flink name. */
static int gemgl_private_open(struct drm_gem_object *obj, struct drm_file *file)
{
	struct gemgl_private *bo = to_gemgl_private(obj);

	if (bo->opened)
		return -EINVAL;

	bo->opened = true;
	return 0;
}

/*
 * The memory goes with the handle and not with the last reference, which
 * another client's refused DRM_IOCTL_GEM_OPEN can hold after the heap is gone.
 */
static void gemgl_private_close(struct drm_gem_object *obj,
				struct drm_file *file)
{
	struct gemgl_private *bo = to_gemgl_private(obj);

	trace_gemgl_object_release(&bo->common, GEMGL_PRIVATE);
	gemgl_private_retire(file->driver_priv, bo);
}

static void gemgl_private_free(struct drm_gem_object *obj)
{
	struct gemgl_private *bo = to_gemgl_private(obj);

	/* It never had a file or an mmap offset. */
	drm_gem_private_object_fini(obj);
	kfree(bo->common.label);
	kmem_cache_free(gemgl_private_slab, bo);
}

static const struct gemgl_object_type gemgl_private_type = {
	.funcs.open = gemgl_private_open,
	.funcs.close = gemgl_private_close,
	.funcs.free = gemgl_private_free,
	.funcs.export = gemgl_object_refuse_export,
	.kind = GEMGL_PRIVATE,
	.offset = offsetof(struct gemgl_private, common),
};

/* With no handle and no name, nobody can get a reference to it who has none. */
static struct gemgl_private *
gemgl_private_take_spare(struct gemgl_client *client)
{
	struct gemgl_heap_object *spare = gemgl_heap_take_spare(client->heap);
	struct gemgl_private *bo;

	if (!spare)
		return NULL;

	if (kref_read(&spare->gem.refcount) > 1) {
		gemgl_heap_flush(client->heap);
		drm_gem_object_put(&spare->gem);
		return NULL;
	}
	/* Pairs with the release in the others' drm_gem_object_put(). */
	smp_acquire__after_ctrl_dep();

	bo = to_gemgl_private(&spare->gem);
	bo->opened = false;
	kfree(bo->common.label);
	bo->common.label = NULL;
	return bo;
}

static struct gemgl_private *gemgl_private_alloc(struct gemgl_client *client)
{
	struct gemgl_private *bo =
		kmem_cache_zalloc(gemgl_private_slab, GFP_KERNEL);

	if (!bo)
		return NULL;

	bo->base.gem.funcs = &gemgl_private_type.funcs;
	drm_gem_private_object_init(&client->gdev->drm, &bo->base.gem, 0);
	bo->common.client_id = client->id;
	return bo;
}

/* The caller has checked @args. */
int gemgl_private_create(struct drm_file *file, struct drm_gemgl_create *args)
{
	struct gemgl_client *client = file->driver_priv;
	struct gemgl_private *bo;
	bool zeroed;
	int ret;

	mutex_lock(&client->heap->lock);
	bo = gemgl_private_take_spare(client);
	if (!bo) {
		/* Reclaim cannot take the cache of a heap that is locked. */
		mutex_unlock(&client->heap->lock);
		bo = gemgl_private_alloc(client);
		if (!bo)
			return -ENOMEM;
		mutex_lock(&client->heap->lock);
	}

	bo->base.gem.size = PAGE_ALIGN(args->size);
	bo->common.size = args->size;
	ret = gemgl_private_reserve(
		client, bo, args->flags & DRM_GEMGL_CREATE_OWN_PAGES, &zeroed);
	mutex_unlock(&client->heap->lock);
	if (ret)
		goto out;

	ret = drm_gem_handle_create(file, &bo->base.gem, &bo->common.handle);
	if (ret) {
		gemgl_private_retire(client, bo);
		goto out;
	}

	trace_gemgl_object_create(&bo->common, GEMGL_PRIVATE);
	args->handle = bo->common.handle;
	args->offset = bo->base.range.start;
	args->out_flags = zeroed ? DRM_GEMGL_CREATED_ZEROED : 0;
out:
	drm_gem_object_put(&bo->base.gem);
	return ret;
}

int __init gemgl_private_init(void)
{
	gemgl_private_slab = KMEM_CACHE(gemgl_private, SLAB_ACCOUNT);

	return gemgl_private_slab ? 0 : -ENOMEM;
}

void gemgl_private_exit(void)
{
	kmem_cache_destroy(gemgl_private_slab);
}
