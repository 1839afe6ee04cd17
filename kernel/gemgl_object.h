/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_OBJECT_H
#define GEMGL_OBJECT_H

#include <drm/drm_gem.h>
#include <drm/drm_gem_shmem_helper.h>

#include "gemgl_heap.h"

struct drm_gemgl_create;

struct gemgl_label {
	u32 length;
	char bytes[];
};

/* What both kinds of object have. */
struct gemgl_object {
	/* As asked for. &drm_gem_object.size has to be whole pages. */
	u64 size;
	/* Guarded by &gemgl_device.label_lock. Freed with the object. */
	struct gemgl_label *label;
	/* Its creator and first handle, which name the object in a trace. */
	u64 client_id;
	u32 handle;
};

/* A range of a client's heap. It has one handle, ever, and ends with that. */
struct gemgl_private {
	struct drm_gem_object base;
	struct gemgl_object common;
	struct gemgl_range range;
	bool opened;
};

/* An object with pages of its own, or with another driver's. */
struct gemgl_shareable {
	struct drm_gem_shmem_object base;
	struct gemgl_object common;
	/* Charged to the VRAM until the object is freed. */
	bool in_vram;

	/* Guarded by &gemgl_device.share_lock. */
	struct list_head holders;
	bool exported;
};

extern const struct drm_gem_object_funcs gemgl_private_funcs;

static inline bool gemgl_is_private(const struct drm_gem_object *obj)
{
	return obj->funcs == &gemgl_private_funcs;
}

static inline struct gemgl_private *to_gemgl_private(struct drm_gem_object *obj)
{
	return container_of(obj, struct gemgl_private, base);
}

static inline struct gemgl_shareable *
to_gemgl_shareable(struct drm_gem_object *obj)
{
	return container_of(obj, struct gemgl_shareable, base.base);
}

static inline struct gemgl_object *to_gemgl_object(struct drm_gem_object *obj)
{
	if (gemgl_is_private(obj))
		return &to_gemgl_private(obj)->common;
	return &to_gemgl_shareable(obj)->common;
}

int gemgl_private_init(void);
void gemgl_private_exit(void);
int gemgl_private_create(struct drm_file *file, struct drm_gemgl_create *args);

struct drm_gem_object *gemgl_shareable_alloc(struct drm_device *drm,
					     size_t size);
int gemgl_shareable_create(struct drm_file *file,
			   struct drm_gemgl_create *args);
int gemgl_shareable_create_dumb(struct drm_file *file, struct drm_device *drm,
				struct drm_mode_create_dumb *args);
int gemgl_shareable_mmap_offset(struct drm_file *file, struct drm_device *drm,
				u32 handle, u64 *offset);

#endif /* GEMGL_OBJECT_H */
