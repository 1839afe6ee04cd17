/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_FORMAT_H
#define GEMGL_FORMAT_H

#include <linux/types.h>

#define GEMGL_FORMAT_COUNT 41
/* So many at the table's start can be written too. */
#define GEMGL_WRITABLE_COUNT 22

/*
 * Rows are composed in one of two forms: narrow pixels are ARGB8888 in a u32,
 * and wide ones ARGB16161616 in a u64. These are their channels, lowest first.
 */
enum {
	GEMGL_BLUE,
	GEMGL_GREEN,
	GEMGL_RED,
	GEMGL_ALPHA,
	GEMGL_CHANNELS
};

#define GEMGL_OPAQUE32 0xff000000u
#define GEMGL_OPAQUE64 0xffff000000000000ull

struct gemgl_format {
	u32 fourcc;
	/* Of a pixel, or of a YUV sample with its padding. */
	u8 bits;
	/* Not for YUV. An alpha of no bits is opaque. */
	struct gemgl_channel {
		u8 shift;
		u8 bits;
	} channels[GEMGL_CHANNELS];
	/* For YUV alone: the high bits of a sample that count. */
	u8 depth;
	bool cr_first;
};

/* NULL for a format that is not in the table. */
const struct gemgl_format *gemgl_format_find(u32 fourcc);
void gemgl_format_list(u32 *fourccs, unsigned int count);
bool gemgl_format_is_writable(u32 fourcc);
bool gemgl_format_is_narrow(const struct gemgl_format *format);

u64 gemgl_format_load_bits(const struct gemgl_format *format, const u8 *row,
			   u32 x);
u64 gemgl_format_load(const struct gemgl_format *format, const u8 *row, u32 x);
void gemgl_format_store(const struct gemgl_format *format, u8 *row, u32 x,
			u64 wide);

static inline u16 gemgl_channel(u64 wide, int channel)
{
	return wide >> 16 * channel;
}

static inline u64 gemgl_widen(u32 narrow)
{
	u64 wide = (narrow | (u64)narrow << 16) & 0x0000ffff0000ffffull;

	return ((wide | wide << 8) & 0x00ff00ff00ff00ffull) * 0x101;
}

/* Divides each channel by 257, to the nearest. */
static inline u32 gemgl_narrow(u64 wide)
{
	const u64 low = 0x00ff00ff00ff00ffull, ones = 0x0001000100010001ull;

	/* Less its 256th, rounded, a level is 256 times the result. */
	wide -= (wide >> 8 & low) + (wide >> 7 & ones);
	wide = (wide + 0x80 * ones) >> 8 & low;
	wide = (wide | wide >> 8) & 0x0000ffff0000ffffull;
	return wide | wide >> 16;
}

#endif /* GEMGL_FORMAT_H */
