/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_IMPORT_H
#define GEMGL_IMPORT_H

#include <linux/types.h>

struct dma_buf;
struct drm_device;
struct drm_file;
struct drm_gem_object;
struct vm_area_struct;

struct drm_gem_object *gemgl_import_dma_buf(struct drm_device *drm,
					    struct dma_buf *dma_buf);
int gemgl_import_fd(struct drm_device *drm, struct drm_file *file, int fd,
		    u32 *handle);
u64 gemgl_import_offset_of(u32 handle);
int gemgl_import_mmap_offset(struct drm_gem_object *obj, u32 handle,
			     u64 *offset);
int gemgl_import_mmap(struct drm_file *file, struct vm_area_struct *vma);

#endif /* GEMGL_IMPORT_H */
