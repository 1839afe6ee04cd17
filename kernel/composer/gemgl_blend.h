/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_BLEND_H
#define GEMGL_BLEND_H

#include "gemgl_source.h"

/* These put a row that @source has read, @over, on top of @row. */
void gemgl_blend32(const struct gemgl_source *source, const u32 *over,
		   u32 *row);
void gemgl_blend64(const struct gemgl_source *source, const u64 *over,
		   u64 *row);

void gemgl_gamma32(const struct drm_color_lut *table, const u32 *in, u32 *out,
		   u32 count);
void gemgl_gamma64(const struct drm_color_lut *table, u64 *row, u32 count);

#endif /* GEMGL_BLEND_H */
