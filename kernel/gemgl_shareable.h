/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_SHAREABLE_H
#define GEMGL_SHAREABLE_H

#include <linux/types.h>

struct drm_device;
struct drm_file;
struct drm_gemgl_create;
struct drm_mode_create_dumb;

struct drm_gem_object *gemgl_shareable_alloc(struct drm_device *drm,
					     size_t size);
int gemgl_shareable_create(struct drm_file *file,
			   struct drm_gemgl_create *args);
int gemgl_shareable_create_dumb(struct drm_file *file, struct drm_device *drm,
				struct drm_mode_create_dumb *args);
int gemgl_shareable_mmap_offset(struct drm_file *file, struct drm_device *drm,
				u32 handle, u64 *offset);

#endif /* GEMGL_SHAREABLE_H */
