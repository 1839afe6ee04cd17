// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A framebuffer's memory, mapped for as long as one frame takes. */

#include <drm/drm_framebuffer.h>

#include "gemgl_pixels.h"

/* @pixels must be zeroed. */
int gemgl_pixels_map(struct gemgl_pixels *pixels, struct drm_framebuffer *fb,
		     enum dma_data_direction direction)
{
	int i, ret;

	ret = drm_gem_fb_vmap(fb, pixels->maps, NULL);
	if (ret)
		return ret;

	for (i = 0; i < fb->format->num_planes; i++) {
		/* Another driver's VRAM cannot be read through a pointer. */
		if (pixels->maps[i].is_iomem)
			ret = -EOPNOTSUPP;
		else
			pixels->planes[i] =
				pixels->maps[i].vaddr + fb->offsets[i];
	}

	ret = ret ?: drm_gem_fb_begin_cpu_access(fb, direction);
	if (ret) {
		drm_gem_fb_vunmap(fb, pixels->maps);
		return ret;
	}

	pixels->fb = fb;
	pixels->direction = direction;
	return 0;
}

void gemgl_pixels_unmap(struct gemgl_pixels *pixels)
{
	if (!pixels->fb)
		return;

	drm_gem_fb_end_cpu_access(pixels->fb, pixels->direction);
	drm_gem_fb_vunmap(pixels->fb, pixels->maps);
}
