// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Shareable objects, on the GEM shmem helpers. Dumb buffers are such too. */

#include <linux/slab.h>

#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_prime.h>
#include <drm/gemgl_drm.h>

#include "gemgl_client.h"
#include "gemgl_import.h"
#include "gemgl_object.h"
#include "gemgl_shareable.h"
#include "gemgl_sharers.h"
#include "gemgl_trace.h"

struct gemgl_shareable {
	struct drm_gem_shmem_object base;
	struct gemgl_object common;
	struct gemgl_sharers sharers;
	/* Charged to the VRAM until the object is freed. The display's own is not. */
	bool in_vram;
};

static struct gemgl_shareable *to_gemgl_shareable(struct drm_gem_object *obj)
{
	return container_of(obj, struct gemgl_shareable, base.base);
}

static int gemgl_shareable_open(struct drm_gem_object *obj,
				struct drm_file *file)
{
	return gemgl_sharers_add(&to_gemgl_shareable(obj)->sharers,
				 file->driver_priv);
}

static void gemgl_shareable_close(struct drm_gem_object *obj,
				  struct drm_file *file)
{
	gemgl_sharers_remove(&to_gemgl_shareable(obj)->sharers,
			     file->driver_priv);
}

static struct dma_buf *gemgl_shareable_export(struct drm_gem_object *obj,
					      int flags)
{
	struct dma_buf *dma_buf = drm_gem_prime_export(obj, flags);

	if (!IS_ERR(dma_buf))
		gemgl_sharers_note_dma_buf(&to_gemgl_shareable(obj)->sharers);
	return dma_buf;
}

/* Runs after the last handle, mapping, framebuffer and dma-buf has gone. */
static void gemgl_shareable_free(struct drm_gem_object *obj)
{
	struct gemgl_shareable *bo = to_gemgl_shareable(obj);

	if (bo->common.handle)
		trace_gemgl_object_release(&bo->common, GEMGL_SHAREABLE);
	if (bo->in_vram)
		gemgl_vram_uncharge(&to_gemgl_device(obj->dev)->vram,
				    bo->common.size, bo->common.pool);
	kfree(bo->common.label);
	drm_gem_shmem_free(&bo->base);
}

/*
 * The helper's fault handler counts pages from the start of the VMA. That is
 * the wrong page once the VMA is split, or maps a dma-buf from an offset.
 * The VMA holds a use of the page array.
 */
static vm_fault_t gemgl_shareable_fault(struct vm_fault *vmf)
{
	struct drm_gem_object *obj = vmf->vma->vm_private_data;
	pgoff_t index = vmf->pgoff - drm_vma_node_start(&obj->vma_node);
	struct page **pages = to_drm_gem_shmem_obj(obj)->pages;

	if (index >= obj->size >> PAGE_SHIFT)
		return VM_FAULT_SIGBUS;

	return vmf_insert_pfn(vmf->vma, vmf->address,
			      page_to_pfn(pages[index]));
}

static void gemgl_shareable_vm_open(struct vm_area_struct *vma)
{
	drm_gem_shmem_vm_ops.open(vma);
}

static void gemgl_shareable_vm_close(struct vm_area_struct *vma)
{
	drm_gem_shmem_vm_ops.close(vma);
}

static const struct vm_operations_struct gemgl_shareable_vm_ops = {
	.fault = gemgl_shareable_fault,
	.open = gemgl_shareable_vm_open,
	.close = gemgl_shareable_vm_close,
};

static int gemgl_shareable_mmap(struct drm_gem_object *obj,
				struct vm_area_struct *vma)
{
	/* vmf_insert_pfn() would BUG, and not every kernel's helper checks. */
	if ((vma->vm_flags & (VM_SHARED | VM_MAYWRITE)) == VM_MAYWRITE)
		return -EINVAL;

	return drm_gem_shmem_object_mmap(obj, vma);
}

static const struct gemgl_object_type gemgl_shareable_type = {
	.funcs.open = gemgl_shareable_open,
	.funcs.close = gemgl_shareable_close,
	.funcs.free = gemgl_shareable_free,
	.funcs.export = gemgl_shareable_export,
	.funcs.print_info = drm_gem_shmem_object_print_info,
	.funcs.pin = drm_gem_shmem_object_pin,
	.funcs.unpin = drm_gem_shmem_object_unpin,
	.funcs.get_sg_table = drm_gem_shmem_object_get_sg_table,
	.funcs.vmap = drm_gem_shmem_object_vmap,
	.funcs.vunmap = drm_gem_shmem_object_vunmap,
	.funcs.mmap = gemgl_shareable_mmap,
	.funcs.vm_ops = &gemgl_shareable_vm_ops,
	.kind = GEMGL_SHAREABLE,
	.offset = offsetof(struct gemgl_shareable, common),
};

/* For the helpers, which kfree() the result if they cannot finish it. */
struct drm_gem_object *gemgl_shareable_alloc(struct drm_device *drm,
					     size_t size)
{
	struct gemgl_shareable *bo = kzalloc(sizeof(*bo), GFP_KERNEL_ACCOUNT);

	if (!bo)
		return ERR_PTR(-ENOMEM);

	bo->base.base.funcs = &gemgl_shareable_type.funcs;
	/* Pages written through a mapping must survive being swapped out. */
	bo->base.pages_mark_dirty_on_put = true;
	bo->common.size = size;
	gemgl_sharers_init(&bo->sharers, GEMGL_FOREIGN, size);
	return &bo->base.base;
}

/* The caller has checked @args. */
int gemgl_shareable_create(struct drm_file *file, struct drm_gemgl_create *args)
{
	struct gemgl_client *client = file->driver_priv;
	struct gemgl_vram *vram = &client->gdev->vram;
	struct dmem_cgroup_pool_state *pool = NULL;
	struct drm_gem_shmem_object *shmem;
	struct gemgl_shareable *bo;
	int ret;

	/* First, since the VRAM is what bounds the use of the mmap offsets. */
	ret = gemgl_vram_charge(vram, args->size, &pool);
	if (ret)
		return ret;

	shmem = drm_gem_shmem_create(&client->gdev->drm, args->size);
	/* Not shmem's ENOSPC for a missing inode: here that means a limit. */
	if (IS_ERR(shmem)) {
		gemgl_vram_uncharge(vram, args->size, pool);
		return -ENOMEM;
	}

	bo = to_gemgl_shareable(&shmem->base);
	bo->common.size = args->size;
	bo->common.pool = pool;
	bo->common.client_id = client->id;
	bo->sharers.account = GEMGL_BUFFER;
	bo->sharers.bytes = args->size;
	bo->in_vram = true;

	ret = drm_gem_handle_create(file, &shmem->base, &bo->common.handle);
	if (ret)
		goto out;

	trace_gemgl_object_create(&bo->common, GEMGL_SHAREABLE);
	args->handle = bo->common.handle;
	args->offset = drm_vma_node_offset_addr(&shmem->base.vma_node);
	args->out_flags = DRM_GEMGL_CREATED_ZEROED;
out:
	drm_gem_object_put(&shmem->base);
	return ret;
}

int gemgl_shareable_create_dumb(struct drm_file *file, struct drm_device *drm,
				struct drm_mode_create_dumb *args)
{
	/* The DRM core has checked that the size fits in 32 bits. */
	u64 pitch = DIV_ROUND_UP_ULL((u64)args->width * args->bpp, 8);
	struct drm_gemgl_create create = {
		.size = PAGE_ALIGN(pitch * args->height),
	};
	int ret;

	if (create.size > GEMGL_MAX_OBJECT_SIZE)
		return -EINVAL;

	ret = gemgl_shareable_create(file, &create);
	if (ret)
		return ret;

	args->handle = create.handle;
	args->pitch = pitch;
	args->size = create.size;
	return 0;
}

int gemgl_shareable_mmap_offset(struct drm_file *file, struct drm_device *drm,
				u32 handle, u64 *offset)
{
	struct drm_gem_object *obj = drm_gem_object_lookup(file, handle);
	int ret = 0;

	if (!obj)
		return -ENOENT;

	if (gemgl_kind_of(obj) != GEMGL_SHAREABLE)
		ret = -EINVAL;
	else if (obj->import_attach)
		ret = gemgl_import_mmap_offset(obj, handle, offset);
	else
		*offset = drm_vma_node_offset_addr(&obj->vma_node);

	drm_gem_object_put(obj);
	return ret;
}
