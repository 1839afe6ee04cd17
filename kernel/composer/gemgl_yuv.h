/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_YUV_H
#define GEMGL_YUV_H

#include "gemgl_format.h"
#include "gemgl_scene.h"

/* A YUV framebuffer, ready to be read. */
struct gemgl_yuv {
	const struct gemgl_format *format;
	const u8 *luma, *cb, *cr;
	u32 luma_pitch, cb_pitch, cr_pitch;
	/* Samples from one pixel's chroma to the next: 2 if they are interleaved. */
	u32 chroma_step;
	u32 x_shift, y_shift;

	s32 black, neutral;
	/* Wide levels for a step of a sample, in 16.16 fixed point. */
	s64 luma_gain, cr_red, cb_green, cr_green, cb_blue;
};

void gemgl_yuv_init(struct gemgl_yuv *yuv, const struct gemgl_layer *layer,
		    u8 *const *planes);
u64 gemgl_yuv_load(const struct gemgl_yuv *yuv, u32 x, u32 y);
void gemgl_yuv_read8(const struct gemgl_yuv *yuv, const u16 *columns, u32 y,
		     u32 count, u32 *out);

#endif /* GEMGL_YUV_H */
