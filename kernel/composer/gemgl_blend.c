// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The arithmetic on rows: the core's three blend modes, and the gamma table.
 * The alpha of a result means nothing, since the screen is opaque.
 */

#include <drm/drm_blend.h>

#include "gemgl_blend.h"

/*
 * The kernel has no vector registers, so a narrow pixel is spread over a u64,
 * which leaves each channel room for a product.
 */
#define LANES(value) ((value)*0x0001000100010001ull)

static u64 spread(u32 pixel)
{
	return (pixel | (u64)pixel << 24) & LANES(0xff);
}

/* Each lane times @weight / 255, to the nearest. */
static u64 weigh(u64 lanes, u32 weight)
{
	lanes = lanes * weight + LANES(0x80);
	return (lanes + (lanes >> 8 & LANES(0xff))) >> 8 & LANES(0xff);
}

/* A sum overflows only if a premultiplied colour is above its alpha. */
static u32 gather(u64 sum)
{
	u64 carries = sum & LANES(0x100);

	if (unlikely(carries))
		sum = (sum | (carries - (carries >> 8))) & LANES(0xff);
	return sum | sum >> 24;
}

static void gemgl_blend_premultiplied(const u32 *over, u32 *row, size_t count)
{
	size_t i;

	for (i = 0; i < count; i++) {
		u32 pixel = over[i];

		row[i] = gather(spread(pixel) +
				weigh(spread(row[i]), ~pixel >> 24));
	}
}

void gemgl_blend32(const struct gemgl_source *source, const u32 *over, u32 *row)
{
	bool coverage = source->layer->blend_mode == DRM_MODE_BLEND_COVERAGE;
	u32 missing = source->has_alpha ? 0 : 0xff;
	int i, count = drm_rect_width(&source->area);
	u32 plane = source->layer->alpha;
	u32 plane8 = DIV_ROUND_CLOSEST(plane, 257);

	if (source->has_alpha && !coverage && plane == DRM_BLEND_ALPHA_OPAQUE) {
		gemgl_blend_premultiplied(over, row, count);
		return;
	}

	for (i = 0; i < count; i++) {
		u32 pixel = over[i];
		u32 alpha = ((pixel >> 24 | missing) * plane + 0x8080) >> 16;

		row[i] =
			gather(weigh(spread(pixel), coverage ? alpha : plane8) +
			       weigh(spread(row[i]), 0xff - alpha));
	}
}

static u32 weigh16(u32 level, u32 weight)
{
	return (level * weight + 0x7fff) / 0xffff;
}

void gemgl_blend64(const struct gemgl_source *source, const u64 *over, u64 *row)
{
	bool coverage = source->layer->blend_mode == DRM_MODE_BLEND_COVERAGE;
	int i, c, count = drm_rect_width(&source->area);
	u32 plane = source->layer->alpha;

	for (i = 0; i < count; i++) {
		u32 alpha = plane;
		u64 result = 0;

		if (source->has_alpha)
			alpha = weigh16(gemgl_channel(over[i], GEMGL_ALPHA),
					plane);
		for (c = 0; c < GEMGL_ALPHA; c++) {
			u32 sum = weigh16(gemgl_channel(over[i], c),
					  coverage ? alpha : plane) +
				  weigh16(gemgl_channel(row[i], c),
					  0xffff - alpha);

			result |= (u64)min(sum, 0xffffu) << 16 * c;
		}
		row[i] = result;
	}
}

void gemgl_gamma32(const struct drm_color_lut *table, const u32 *in, u32 *out,
		   u32 count)
{
	while (count--) {
		u32 pixel = *in++;

		*out++ =
			gemgl_narrow(table[pixel & 0xff].blue |
				     (u64)table[pixel >> 8 & 0xff].green << 16 |
				     (u64)table[pixel >> 16 & 0xff].red << 32);
	}
}

static u32 gemgl_gamma_entry(const struct drm_color_lut *entry, int channel)
{
	if (channel == GEMGL_RED)
		return entry->red;
	return channel == GEMGL_GREEN ? entry->green : entry->blue;
}

/* Entries are 257 wide levels apart, and a straight line joins them. */
void gemgl_gamma64(const struct drm_color_lut *table, u64 *row, u32 count)
{
	int c;

	for (; count--; row++) {
		u64 result = 0;

		for (c = 0; c < GEMGL_ALPHA; c++) {
			u32 level = gemgl_channel(*row, c), past = level % 257;
			const struct drm_color_lut *below = &table[level / 257];

			level = gemgl_gamma_entry(below, c) * (257 - past) +
				gemgl_gamma_entry(below + !!past, c) * past;
			result |= (u64)DIV_ROUND_CLOSEST(level, 257) << 16 * c;
		}
		*row = result;
	}
}
