/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_OUT_FENCE_H
#define GEMGL_OUT_FENCE_H

struct dma_fence;
struct drm_device;

int gemgl_out_fence_adopt(struct dma_fence *fence, struct drm_device *drm,
			  const char *timeline);

#endif /* GEMGL_OUT_FENCE_H */
