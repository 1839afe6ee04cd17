// SPDX-License-Identifier: GPL-2.0 OR MIT
/* YUV to RGB. A chroma sample holds for all the pixels that share it. */

#include <linux/math64.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>

#include "gemgl_yuv.h"

#define WHOLE 10000

/* The standards' shares of red and blue in luma, out of WHOLE. */
static const struct {
	s32 red, blue;
} gemgl_shares[DRM_COLOR_ENCODING_MAX] = {
	[DRM_COLOR_YCBCR_BT601] = { 2990, 1140 },
	[DRM_COLOR_YCBCR_BT709] = { 2126, 722 },
	[DRM_COLOR_YCBCR_BT2020] = { 2627, 593 },
};

static void gemgl_yuv_init_matrix(struct gemgl_yuv *yuv,
				  const struct gemgl_layer *layer)
{
	bool full = layer->range == DRM_COLOR_YCBCR_FULL_RANGE;
	u32 extra = yuv->format->depth - 8, most = (256 << extra) - 1;
	s32 red = gemgl_shares[layer->encoding].red;
	s32 blue = gemgl_shares[layer->encoding].blue;
	s32 green = WHOLE - red - blue;
	u32 white = 0xffff0000;
	s64 chroma_gain = white / (full ? most : 224 << extra);

	yuv->black = full ? 0 : 16 << extra;
	yuv->neutral = 128 << extra;
	yuv->luma_gain = white / (full ? most : 219 << extra);
	yuv->cr_red = div_s64(chroma_gain * 2 * (WHOLE - red), WHOLE);
	yuv->cb_blue = div_s64(chroma_gain * 2 * (WHOLE - blue), WHOLE);
	yuv->cr_green = -div_s64(yuv->cr_red * red, green);
	yuv->cb_green = -div_s64(yuv->cb_blue * blue, green);
}

void gemgl_yuv_init(struct gemgl_yuv *yuv, const struct gemgl_layer *layer,
		    u8 *const *planes)
{
	const struct drm_framebuffer *fb = layer->fb;
	bool interleaved = fb->format->num_planes == 2;

	yuv->format = gemgl_format_find(fb->format->format);
	yuv->luma = planes[0];
	yuv->luma_pitch = fb->pitches[0];
	yuv->cb = planes[1];
	yuv->cb_pitch = fb->pitches[1];
	yuv->cr = interleaved ? planes[1] + yuv->format->bits / 8 : planes[2];
	yuv->cr_pitch = fb->pitches[interleaved ? 1 : 2];
	if (yuv->format->cr_first) {
		swap(yuv->cb, yuv->cr);
		swap(yuv->cb_pitch, yuv->cr_pitch);
	}
	yuv->chroma_step = interleaved ? 2 : 1;
	yuv->x_shift = ilog2(fb->format->hsub);
	yuv->y_shift = ilog2(fb->format->vsub);

	gemgl_yuv_init_matrix(yuv, layer);
}

static s32 gemgl_yuv_sample(const struct gemgl_yuv *yuv, const u8 *row, u32 x)
{
	return gemgl_format_load_bits(yuv->format, row, x) >>
	       (yuv->format->bits - yuv->format->depth);
}

static u64 gemgl_yuv_level(s64 fixed, int channel)
{
	return (u64)clamp_t(s64, fixed >> 16, 0, 0xffff) << 16 * channel;
}

u64 gemgl_yuv_load(const struct gemgl_yuv *yuv, u32 x, u32 y)
{
	u32 column = (x >> yuv->x_shift) * yuv->chroma_step;
	u32 row = y >> yuv->y_shift;
	s64 luma = gemgl_yuv_sample(yuv, yuv->luma + y * yuv->luma_pitch, x);
	s32 cb = gemgl_yuv_sample(yuv, yuv->cb + row * yuv->cb_pitch, column);
	s32 cr = gemgl_yuv_sample(yuv, yuv->cr + row * yuv->cr_pitch, column);

	luma = (luma - yuv->black) * yuv->luma_gain + 0x8000;
	cb -= yuv->neutral;
	cr -= yuv->neutral;
	return GEMGL_OPAQUE64 |
	       gemgl_yuv_level(luma + cr * yuv->cr_red, GEMGL_RED) |
	       gemgl_yuv_level(luma + cb * yuv->cb_green + cr * yuv->cr_green,
			       GEMGL_GREEN) |
	       gemgl_yuv_level(luma + cb * yuv->cb_blue, GEMGL_BLUE);
}

/* Part of a row of 8-bit samples, as narrow pixels with no alpha. */
void gemgl_yuv_read8(const struct gemgl_yuv *yuv, const u16 *columns, u32 y,
		     u32 count, u32 *out)
{
	const u8 *luma = yuv->luma + y * yuv->luma_pitch;
	const u8 *cb = yuv->cb + (y >> yuv->y_shift) * yuv->cb_pitch;
	const u8 *cr = yuv->cr + (y >> yuv->y_shift) * yuv->cr_pitch;
	const s32 gain = (s32)yuv->luma_gain / 257,
		  cr_red = (s32)yuv->cr_red / 257,
		  cb_green = (s32)yuv->cb_green / 257,
		  cr_green = (s32)yuv->cr_green / 257,
		  cb_blue = (s32)yuv->cb_blue / 257;
	const s32 base = 0x8000 - yuv->black * gain;
	const u32 mask = U32_MAX << yuv->x_shift;
	const u32 *end = out + count;
	s32 red = 0, green = 0, blue = 0;
	u32 shared = U32_MAX;

	while (out != end) {
		u32 x = *columns++;
		s32 level, r, g, b;

		if ((x & mask) != shared) {
			u32 at = (x >> yuv->x_shift) * yuv->chroma_step;
			s32 u = cb[at] - 128, v = cr[at] - 128;

			shared = x & mask;
			red = base + v * cr_red;
			green = base + u * cb_green + v * cr_green;
			blue = base + u * cb_blue;
		}

		level = luma[x] * gain;
		r = level + red;
		g = level + green;
		b = level + blue;
		if (unlikely((u32)(r | g | b) > 0xffffff)) {
			r = clamp(r, 0, 0xffffff);
			g = clamp(g, 0, 0xffffff);
			b = clamp(b, 0, 0xffffff);
		}
		*out++ = (r & 0xff0000) | (g >> 8 & 0xff00) | b >> 16;
	}
}
