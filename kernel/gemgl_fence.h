/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_FENCE_H
#define GEMGL_FENCE_H

#include <linux/xarray.h>

struct drm_gem_object;
struct drm_gemgl_fence_attach;

/* The fences that one client holds back. */
struct gemgl_fences {
	struct xarray held;
};

void gemgl_fences_init(struct gemgl_fences *fences);
void gemgl_fences_fini(struct gemgl_fences *fences);
int gemgl_fence_attach(struct gemgl_fences *fences, struct drm_gem_object *obj,
		       struct drm_gemgl_fence_attach *args);
int gemgl_fence_signal(struct gemgl_fences *fences, u32 id);

#endif /* GEMGL_FENCE_H */
