// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Other devices' dma-bufs. Every client that imports one gets an object of its
 * own, which no VRAM limits, so that object must be small whatever the buffer's
 * size. The shmem helpers would give it a scatter table, which no cgroup pays
 * for, and a range of the device's mmap offsets. It needs neither: only the CPU
 * reads it, and clients map it through the dma-buf.
 */

#include <linux/dma-buf.h>
#include <linux/module.h>
#include <linux/slab.h>

#include <drm/drm_prime.h>

#include "gemgl_client.h"
#include "gemgl_compat.h"
#include "gemgl_import.h"
#include "gemgl_object.h"
#include "gemgl_sharers.h"

struct gemgl_import {
	struct drm_gem_object base;
	struct gemgl_object common;
	struct gemgl_sharers sharers;
};

static struct gemgl_import *to_gemgl_import(struct drm_gem_object *obj)
{
	return container_of(obj, struct gemgl_import, base);
}

/* The gemgl device that made @dma_buf, or NULL if another driver did. */
static struct drm_device *gemgl_import_exporter(struct dma_buf *dma_buf)
{
	struct drm_gem_object *obj = dma_buf->priv;

	return dma_buf->owner == THIS_MODULE ? obj->dev : NULL;
}

static int gemgl_import_open(struct drm_gem_object *obj, struct drm_file *file)
{
	return gemgl_sharers_add(&to_gemgl_import(obj)->sharers,
				 file->driver_priv);
}

static void gemgl_import_close(struct drm_gem_object *obj,
			       struct drm_file *file)
{
	gemgl_sharers_remove(&to_gemgl_import(obj)->sharers, file->driver_priv);
}

static void gemgl_import_free(struct drm_gem_object *obj)
{
	struct gemgl_import *import = to_gemgl_import(obj);

	drm_prime_gem_destroy(obj, NULL);
	drm_gem_object_release(obj);
	kfree(import->common.label);
	kfree(import);
}

/* The result may be I/O memory. */
static int gemgl_import_vmap(struct drm_gem_object *obj, struct iosys_map *map)
{
	return dma_buf_vmap(obj->import_attach->dmabuf, map);
}

static void gemgl_import_vunmap(struct drm_gem_object *obj,
				struct iosys_map *map)
{
	dma_buf_vunmap(obj->import_attach->dmabuf, map);
}

static const struct gemgl_object_type gemgl_import_type = {
	.funcs.open = gemgl_import_open,
	.funcs.close = gemgl_import_close,
	.funcs.free = gemgl_import_free,
	.funcs.vmap = gemgl_import_vmap,
	.funcs.vunmap = gemgl_import_vunmap,
	.kind = GEMGL_SHAREABLE,
	.offset = offsetof(struct gemgl_import, common),
};

struct drm_gem_object *gemgl_import_dma_buf(struct drm_device *drm,
					    struct dma_buf *dma_buf)
{
	struct dma_buf_attachment *attach;
	struct gemgl_import *import;
	struct drm_gem_object *own;

	/* In a driver that takes no scatter table, this finds only its own. */
	own = drm_gem_prime_import(drm, dma_buf);
	if (!IS_ERR(own))
		return own;

	import = kzalloc(sizeof(*import), GFP_KERNEL_ACCOUNT);
	if (!import)
		return ERR_PTR(-ENOMEM);

	attach = dma_buf_attach(dma_buf, drm->dev);
	if (IS_ERR(attach)) {
		kfree(import);
		return ERR_CAST(attach);
	}
	/* drm_prime_gem_destroy() drops it. */
	get_dma_buf(dma_buf);

	import->base.funcs = &gemgl_import_type.funcs;
	drm_gem_private_object_init(drm, &import->base,
				    PAGE_ALIGN(dma_buf->size));
	import->base.import_attach = attach;
	import->base.resv = dma_buf->resv;
	import->common.size = import->base.size;
	gemgl_sharers_init(&import->sharers, GEMGL_FOREIGN, import->base.size);
	gemgl_sharers_note_dma_buf(&import->sharers);
	return &import->base;
}

/*
 * The core imports under a lock that every client needs to make a handle, and
 * a first attachment can make the exporter allocate all its pages. So one is
 * made beforehand.
 */
int gemgl_import_fd(struct drm_device *drm, struct drm_file *file, int fd,
		    u32 *handle)
{
	struct dma_buf *dma_buf = dma_buf_get(fd);
	struct dma_buf_attachment *early = NULL;
	int ret;

	if (IS_ERR(dma_buf))
		return PTR_ERR(dma_buf);

	if (gemgl_import_exporter(dma_buf) != drm)
		early = dma_buf_attach(dma_buf, drm->dev);
	ret = PTR_ERR_OR_ZERO(early) ?:
		      drm_gem_prime_fd_to_handle(drm, file, fd, handle);
	if (!IS_ERR_OR_NULL(early))
		dma_buf_detach(dma_buf, early);

	dma_buf_put(dma_buf);
	return ret;
}

/* The offset only names the handle, so it takes none of the device's. */
u64 gemgl_import_offset_of(u32 handle)
{
	return GEMGL_IMPORT_MMAP_OFFSET + ((u64)handle << PAGE_SHIFT);
}

/* For GEMGL_MMAP_OFFSET, which promises to refuse other drivers' buffers. */
int gemgl_import_mmap_offset(struct drm_gem_object *obj, u32 handle,
			     u64 *offset)
{
	if (!gemgl_import_exporter(obj->import_attach->dmabuf))
		return -EINVAL;

	*offset = gemgl_import_offset_of(handle);
	return 0;
}

/*
 * Mesa exports read-only dma-bufs, and draws into them all the same. An import
 * on the gemgl device that made one could write to it, so one here may too.
 */
static int gemgl_import_mmap_dma_buf(struct dma_buf *dma_buf,
				     struct vm_area_struct *vma)
{
	if (!(vma->vm_flags & VM_SHARED))
		return -EINVAL;

	if (!gemgl_import_exporter(dma_buf) &&
	    !(dma_buf->file->f_mode & FMODE_WRITE)) {
		if (vma->vm_flags & VM_WRITE)
			return -EACCES;
		vm_flags_clear(vma, VM_MAYWRITE);
	}
	return dma_buf_mmap(dma_buf, vma, 0);
}

/* The mapping is the dma-buf's, and holds neither @file nor the import. */
int gemgl_import_mmap(struct drm_file *file, struct vm_area_struct *vma)
{
	u64 handle = vma->vm_pgoff - (GEMGL_IMPORT_MMAP_OFFSET >> PAGE_SHIFT);
	struct drm_gem_object *obj;
	int ret = -EINVAL;

	if (drm_dev_is_unplugged(file->minor->dev))
		return -ENODEV;
	if (handle > INT_MAX)
		return -EINVAL;

	obj = drm_gem_object_lookup(file, handle);
	if (obj && obj->import_attach)
		ret = gemgl_import_mmap_dma_buf(obj->import_attach->dmabuf,
						vma);
	drm_gem_object_put(obj);
	return ret;
}

MODULE_IMPORT_NS("DMA_BUF");
