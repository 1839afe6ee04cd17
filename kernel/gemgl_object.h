/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What every kind of object has. */
#ifndef GEMGL_OBJECT_H
#define GEMGL_OBJECT_H

#include <linux/sizes.h>

#include <drm/drm_gem.h>

/* Rounded up to pages, a size still fits in 32 bits. */
#define GEMGL_MAX_OBJECT_SIZE (SZ_4G - PAGE_SIZE)

enum gemgl_kind {
	GEMGL_PRIVATE,
	GEMGL_SHAREABLE,
	GEMGL_CHARGE,
};

struct gemgl_label {
	u32 length;
	char bytes[];
};

struct gemgl_object {
	/* As asked for. &drm_gem_object.size has to be whole pages. */
	u64 size;
	/* The cgroup that pays for it, while it is in the VRAM. */
	struct dmem_cgroup_pool_state *pool;
	/* Guarded by &gemgl_device.label_lock. Freed with the object. */
	struct gemgl_label *label;
	/* Its creator and first handle, which name the object in a trace. */
	u64 client_id;
	u32 handle;
};

/* Every object's &drm_gem_object.funcs points into one of these. */
struct gemgl_object_type {
	struct drm_gem_object_funcs funcs;
	enum gemgl_kind kind;
	/* Bytes from the &drm_gem_object to the &gemgl_object. */
	size_t offset;
};

static inline const struct gemgl_object_type *
gemgl_type_of(const struct drm_gem_object *obj)
{
	return container_of(obj->funcs, struct gemgl_object_type, funcs);
}

static inline enum gemgl_kind gemgl_kind_of(const struct drm_gem_object *obj)
{
	return gemgl_type_of(obj)->kind;
}

static inline struct gemgl_object *to_gemgl_object(struct drm_gem_object *obj)
{
	return (void *)obj + gemgl_type_of(obj)->offset;
}

static inline struct dma_buf *
gemgl_object_refuse_export(struct drm_gem_object *obj, int flags)
{
	return ERR_PTR(-EINVAL);
}

#endif /* GEMGL_OBJECT_H */
