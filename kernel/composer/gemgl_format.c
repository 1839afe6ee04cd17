// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The pixel formats, and one RGB pixel to and from memory. */

#include <linux/kernel.h>

#include <drm/drm_fourcc.h>

#include "gemgl_format.h"

/* clang-format off */
#define RGB(name, total, ...) { DRM_FORMAT_##name, total, { __VA_ARGS__ } }
#define YUV(name, size, used, swapped) \
	{ DRM_FORMAT_##name, size, .depth = used, .cr_first = swapped }

static const struct gemgl_format gemgl_formats[] = {
	/* Shift and bits of	 blue	    green	red	    alpha */
	RGB(ARGB8888, 32,	{ 0, 8 },   { 8, 8 },	{ 16, 8 },  { 24, 8 }),
	RGB(XRGB8888, 32,	{ 0, 8 },   { 8, 8 },	{ 16, 8 }),
	RGB(ABGR8888, 32,	{ 16, 8 },  { 8, 8 },	{ 0, 8 },   { 24, 8 }),
	RGB(XBGR8888, 32,	{ 16, 8 },  { 8, 8 },	{ 0, 8 }),
	RGB(RGB565, 16,		{ 0, 5 },   { 5, 6 },	{ 11, 5 }),
	RGB(BGR565, 16,		{ 11, 5 },  { 5, 6 },	{ 0, 5 }),
	RGB(BGRA8888, 32,	{ 24, 8 },  { 16, 8 },	{ 8, 8 },   { 0, 8 }),
	RGB(RGBA8888, 32,	{ 8, 8 },   { 16, 8 },	{ 24, 8 },  { 0, 8 }),
	RGB(RGB888, 24,		{ 0, 8 },   { 8, 8 },	{ 16, 8 }),
	RGB(BGR888, 24,		{ 16, 8 },  { 8, 8 },	{ 0, 8 }),
	RGB(ARGB16161616, 64,	{ 0, 16 },  { 16, 16 }, { 32, 16 }, { 48, 16 }),
	RGB(XRGB16161616, 64,	{ 0, 16 },  { 16, 16 }, { 32, 16 }),
	RGB(ABGR16161616, 64,	{ 32, 16 }, { 16, 16 }, { 0, 16 },  { 48, 16 }),
	RGB(XBGR16161616, 64,	{ 32, 16 }, { 16, 16 }, { 0, 16 }),
	RGB(ARGB2101010, 32,	{ 0, 10 },  { 10, 10 }, { 20, 10 }, { 30, 2 }),
	RGB(XRGB2101010, 32,	{ 0, 10 },  { 10, 10 }, { 20, 10 }),
	RGB(ABGR2101010, 32,	{ 20, 10 }, { 10, 10 }, { 0, 10 },  { 30, 2 }),
	RGB(XBGR2101010, 32,	{ 20, 10 }, { 10, 10 }, { 0, 10 }),
	RGB(RGBA1010102, 32,	{ 2, 10 },  { 12, 10 }, { 22, 10 }, { 0, 2 }),
	RGB(RGBX1010102, 32,	{ 2, 10 },  { 12, 10 }, { 22, 10 }),
	RGB(BGRA1010102, 32,	{ 22, 10 }, { 12, 10 }, { 2, 10 },  { 0, 2 }),
	RGB(BGRX1010102, 32,	{ 22, 10 }, { 12, 10 }, { 2, 10 }),
	/* These show as grey. */
	RGB(R1, 1,		{ 0, 1 },   { 0, 1 },	{ 0, 1 }),
	RGB(R2, 2,		{ 0, 2 },   { 0, 2 },	{ 0, 2 }),
	RGB(R4, 4,		{ 0, 4 },   { 0, 4 },	{ 0, 4 }),
	RGB(R8, 8,		{ 0, 8 },   { 0, 8 },	{ 0, 8 }),
	/* The core's drm_format_info has the planes and the subsampling. */
	YUV(NV12, 8, 8, false),
	YUV(NV16, 8, 8, false),
	YUV(NV24, 8, 8, false),
	YUV(NV21, 8, 8, true),
	YUV(NV61, 8, 8, true),
	YUV(NV42, 8, 8, true),
	YUV(YUV420, 8, 8, false),
	YUV(YUV422, 8, 8, false),
	YUV(YUV444, 8, 8, false),
	YUV(YVU420, 8, 8, true),
	YUV(YVU422, 8, 8, true),
	YUV(YVU444, 8, 8, true),
	YUV(P010, 16, 10, false),
	YUV(P012, 16, 12, false),
	YUV(P016, 16, 16, false),
};
/* clang-format on */

static_assert(ARRAY_SIZE(gemgl_formats) == GEMGL_FORMAT_COUNT);

const struct gemgl_format *gemgl_format_find(u32 fourcc)
{
	int i;

	for (i = 0; i < GEMGL_FORMAT_COUNT; i++)
		if (gemgl_formats[i].fourcc == fourcc)
			return &gemgl_formats[i];
	return NULL;
}

void gemgl_format_list(u32 *fourccs, unsigned int count)
{
	while (count--)
		fourccs[count] = gemgl_formats[count].fourcc;
}

bool gemgl_format_is_writable(u32 fourcc)
{
	const struct gemgl_format *format = gemgl_format_find(fourcc);

	return format && format < gemgl_formats + GEMGL_WRITABLE_COUNT;
}

/* Whether its pixels are narrow ones as they stand, but for an unused alpha. */
bool gemgl_format_is_narrow(const struct gemgl_format *format)
{
	return !IS_ENABLED(CONFIG_CPU_BIG_ENDIAN) &&
	       (format->fourcc == DRM_FORMAT_ARGB8888 ||
		format->fourcc == DRM_FORMAT_XRGB8888);
}

/* A pixel or a YUV sample. Those that share a byte start at its top. */
u64 gemgl_format_load_bits(const struct gemgl_format *format, const u8 *row,
			   u32 x)
{
	u32 bits = format->bits, bit = x * bits;
	u64 value = 0;

	row += bit / 8;
	if (bits < 8)
		return *row >> (8 - bits - bit % 8) & (BIT(bits) - 1);

	for (bits /= 8; bits--;)
		value = value << 8 | row[bits];
	return value;
}

u64 gemgl_format_load(const struct gemgl_format *format, const u8 *row, u32 x)
{
	u64 value = gemgl_format_load_bits(format, row, x);
	u64 wide = 0;
	int i;

	for (i = 0; i < GEMGL_CHANNELS; i++) {
		struct gemgl_channel channel = format->channels[i];
		u32 most = BIT(channel.bits) - 1;
		u32 level = value >> channel.shift & most;

		level = most ? (level * 0xffff + most / 2) / most : 0xffff;
		wide |= (u64)level << 16 * i;
	}
	return wide;
}

/* The pixel is written as opaque, with its unused bits set. */
void gemgl_format_store(const struct gemgl_format *format, u8 *row, u32 x,
			u64 wide)
{
	u32 bytes = format->bits / 8;
	u64 value = U64_MAX;
	int i;

	for (i = 0; i < GEMGL_ALPHA; i++) {
		struct gemgl_channel channel = format->channels[i];
		u32 most = BIT(channel.bits) - 1;
		u32 level = (gemgl_channel(wide, i) * most + 0x7fff) / 0xffff;

		value ^= (u64)(level ^ most) << channel.shift;
	}

	for (row += x * bytes; bytes--; value >>= 8)
		*row++ = value;
}
