/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The VRAM: a budget that all clients share, and a region of the dmem cgroup. */
#ifndef GEMGL_VRAM_H
#define GEMGL_VRAM_H

#include <linux/atomic.h>

#include "gemgl_compat.h"

struct gemgl_vram {
	u64 size;
	atomic64_t used;
	/* NULL in a kernel that has no dmem controller. */
	struct dmem_cgroup_region *region;
};

static inline int gemgl_vram_init(struct gemgl_vram *vram,
				  struct drm_device *drm, u64 size)
{
	const struct dmem_cgroup_init init = { .size = size };

	vram->size = size;
	vram->region = drmm_cgroup_register_region(drm, "vram", &init);
	return PTR_ERR_OR_ZERO(vram->region);
}

/* Also charges the caller's cgroup. *@pool is for gemgl_vram_uncharge(). */
static inline int gemgl_vram_charge(struct gemgl_vram *vram, u64 size,
				    struct dmem_cgroup_pool_state **pool)
{
	s64 used;
	int ret;

	/* First, so that a cgroup at its limit cannot make others fail. */
	ret = dmem_cgroup_try_charge(vram->region, size, pool, NULL);
	/* EAGAIN asks for an eviction, and libdrm would retry it for ever. */
	if (ret)
		return ret == -EAGAIN ? -ENOSPC : ret;

	used = atomic64_read(&vram->used);
	do {
		if (used + size > vram->size) {
			dmem_cgroup_uncharge(*pool, size);
			return -ENOSPC;
		}
	} while (!atomic64_try_cmpxchg(&vram->used, &used, used + size));

	return 0;
}

static inline void gemgl_vram_uncharge(struct gemgl_vram *vram, u64 size,
				       struct dmem_cgroup_pool_state *pool)
{
	dmem_cgroup_uncharge(pool, size);
	atomic64_sub(size, &vram->used);
}

static inline u64 gemgl_vram_used(const struct gemgl_vram *vram)
{
	return atomic64_read(&vram->used);
}

#endif /* GEMGL_VRAM_H */
