/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_PIXELS_H
#define GEMGL_PIXELS_H

#include <linux/dma-direction.h>
#include <linux/iosys-map.h>

#include <drm/drm_fourcc.h>

struct drm_framebuffer;

struct gemgl_pixels {
	/* NULL while nothing is mapped. */
	struct drm_framebuffer *fb;
	/* Of the access that exporters were told of, or DMA_NONE. */
	enum dma_data_direction direction;
	struct iosys_map maps[DRM_FORMAT_MAX_PLANES];
	u8 *planes[DRM_FORMAT_MAX_PLANES];
};

int gemgl_pixels_map(struct gemgl_pixels *pixels, struct drm_framebuffer *fb,
		     enum dma_data_direction direction);
void gemgl_pixels_unmap(struct gemgl_pixels *pixels);

#endif /* GEMGL_PIXELS_H */
