// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A framebuffer's memory, mapped for as long as one frame takes. */

#include <linux/dma-resv.h>

#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_framebuffer_helper.h>

#include "gemgl_pixels.h"

static bool gemgl_fb_is_idle(const struct drm_framebuffer *fb)
{
	int i;

	for (i = 0; i < fb->format->num_planes; i++)
		if (!dma_resv_test_signaled(fb->obj[i]->resv,
					    DMA_RESV_USAGE_READ))
			return false;
	return true;
}

/* @pixels must be zeroed. Unmap them also after a failure. */
int gemgl_pixels_map(struct gemgl_pixels *pixels, struct drm_framebuffer *fb,
		     enum dma_data_direction direction)
{
	int i, ret;

	ret = drm_gem_fb_vmap(fb, pixels->maps, NULL);
	if (ret)
		return ret;

	pixels->fb = fb;
	pixels->direction = DMA_NONE;
	for (i = 0; i < fb->format->num_planes; i++) {
		/* Another driver's VRAM cannot be read through a pointer. */
		if (pixels->maps[i].is_iomem)
			return -EOPNOTSUPP;
		pixels->planes[i] = pixels->maps[i].vaddr + fb->offsets[i];
	}

	/*
	 * Having an exporter flush its caches means waiting for the buffer's
	 * fences. A display does not wait: it shows a busy buffer as it is.
	 */
	if (!gemgl_fb_is_idle(fb))
		return 0;

	ret = drm_gem_fb_begin_cpu_access(fb, direction);
	if (!ret)
		pixels->direction = direction;
	return ret;
}

void gemgl_pixels_unmap(struct gemgl_pixels *pixels)
{
	if (!pixels->fb)
		return;

	if (pixels->direction != DMA_NONE)
		drm_gem_fb_end_cpu_access(pixels->fb, pixels->direction);
	drm_gem_fb_vunmap(pixels->fb, pixels->maps);
}
