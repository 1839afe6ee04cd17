/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_SOURCE_H
#define GEMGL_SOURCE_H

#include "gemgl_pixels.h"
#include "gemgl_yuv.h"

/* A layer, as one frame reads it. */
struct gemgl_source {
	const struct gemgl_layer *layer;
	const struct gemgl_format *format;
	/* The part of the screen that it covers. */
	struct drm_rect area;
	/* Its pixels' own alpha counts; and nothing shows through it. */
	bool has_alpha;
	bool opaque;

	/* Set by gemgl_source_open(). */
	struct gemgl_pixels pixels;
	struct gemgl_yuv yuv;
	/* For each column of @area: the framebuffer's column, or row if @turned. */
	u16 *places;
	bool turned;
	/* The places go up by one. */
	bool straight;
};

bool gemgl_source_init(struct gemgl_source *source,
		       const struct gemgl_layer *layer,
		       const struct drm_rect *screen);
int gemgl_source_open(struct gemgl_source *source);
void gemgl_source_close(struct gemgl_source *source);
const u32 *gemgl_source_read32(const struct gemgl_source *source, int y,
			       u32 *buffer);
void gemgl_source_read64(const struct gemgl_source *source, int y, u64 *buffer);

#endif /* GEMGL_SOURCE_H */
