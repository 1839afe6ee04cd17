// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The table of formats, against the DRM core's and against known bytes. */

#include <kunit/test.h>
#include <linux/module.h>

#include "../composer/gemgl_format.c"

#define WIDE(a, r, g, b) \
	((u64)(a) << 48 | (u64)(r) << 32 | (u64)(g) << 16 | (b))

static void table_agrees_with_the_core(struct kunit *test)
{
	int i;

	for (i = 0; i < GEMGL_FORMAT_COUNT; i++) {
		const struct gemgl_format *format = &gemgl_formats[i];
		const struct drm_format_info *info =
			drm_format_info(format->fourcc);

		KUNIT_EXPECT_PTR_EQ(test, format,
				    gemgl_format_find(format->fourcc));
		KUNIT_EXPECT_EQ(test, format->bits,
				drm_format_info_bpp(info, 0));
		KUNIT_EXPECT_EQ(test, !!format->depth, info->is_yuv);
		KUNIT_EXPECT_EQ(test, !!format->channels[GEMGL_ALPHA].bits,
				info->has_alpha);
		KUNIT_EXPECT_EQ(test, gemgl_format_is_writable(format->fourcc),
				!info->is_yuv && format->bits > 8);
	}
	KUNIT_EXPECT_NULL(test, gemgl_format_find(DRM_FORMAT_YUYV));
	KUNIT_EXPECT_FALSE(test, gemgl_format_is_writable(DRM_FORMAT_YUYV));
}

/* Red is full, green has only its top bit, and blue and alpha are zero. */
static void channels_are_where_the_names_say(struct kunit *test)
{
	static const struct {
		u32 fourcc;
		u64 value;
		u16 alpha, green;
	} pixels[] = {
		{ DRM_FORMAT_ARGB8888, 0x00ff8000, 0, 0x8080 },
		{ DRM_FORMAT_XBGR8888, 0x000080ff, 0xffff, 0x8080 },
		{ DRM_FORMAT_BGRA8888, 0x0080ff00, 0, 0x8080 },
		{ DRM_FORMAT_RGBA8888, 0xff800000, 0, 0x8080 },
		{ DRM_FORMAT_RGB888, 0xff8000, 0xffff, 0x8080 },
		{ DRM_FORMAT_RGB565, 0xfc00, 0xffff, 0x8208 },
		{ DRM_FORMAT_BGR565, 0x041f, 0xffff, 0x8208 },
		{ DRM_FORMAT_ABGR16161616, 0x8000ffff, 0, 0x8000 },
		{ DRM_FORMAT_ARGB2101010, 0x3ff80000, 0, 0x8020 },
		{ DRM_FORMAT_XRGB2101010, 0x3ff80000, 0xffff, 0x8020 },
		{ DRM_FORMAT_ABGR2101010, 0x000803ff, 0, 0x8020 },
		{ DRM_FORMAT_XBGR2101010, 0x000803ff, 0xffff, 0x8020 },
		{ DRM_FORMAT_RGBA1010102, 0xffe00000, 0, 0x8020 },
		{ DRM_FORMAT_RGBX1010102, 0xffe00000, 0xffff, 0x8020 },
		{ DRM_FORMAT_BGRA1010102, 0x00200ffc, 0, 0x8020 },
		{ DRM_FORMAT_BGRX1010102, 0x00200ffc, 0xffff, 0x8020 },
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(pixels); i++) {
		const struct gemgl_format *format =
			gemgl_format_find(pixels[i].fourcc);
		__le64 row = cpu_to_le64(pixels[i].value);

		KUNIT_ASSERT_NOT_NULL(test, format);
		KUNIT_EXPECT_EQ_MSG(
			test, gemgl_format_load(format, (u8 *)&row, 0),
			WIDE(pixels[i].alpha, 0xffff, pixels[i].green, 0),
			"%p4cc", &format->fourcc);
	}
}

/* What is stored is the nearest level, is opaque, and leaves its neighbours. */
static void stores_round_to_the_nearest_level(struct kunit *test)
{
	int i, c, level;

	for (i = 0; i < GEMGL_WRITABLE_COUNT; i++) {
		const struct gemgl_format *format = &gemgl_formats[i];
		u32 bytes = format->bits / 8;

		for (level = 0; level <= 0xffff; level += 255) {
			u64 in = WIDE(0, level, 0xffff - level, level / 3), out;
			u8 row[24] = {};

			gemgl_format_store(format, row, 1, in);
			out = gemgl_format_load(format, row, 1);
			KUNIT_ASSERT_NULL(test, memchr_inv(row, 0, bytes));
			KUNIT_ASSERT_NULL(test, memchr_inv(row + 2 * bytes, 0,
							   bytes));
			KUNIT_ASSERT_EQ(test, out >> 48, 0xffff);
			for (c = 0; c < GEMGL_ALPHA; c++) {
				int most = BIT(format->channels[c].bits) - 1;

				KUNIT_ASSERT_LE(test,
						abs(gemgl_channel(out, c) -
						    gemgl_channel(in, c)),
						(0xffff / most + 1) / 2);
			}
		}
	}
}

static void pixels_that_share_a_byte_start_at_its_top(struct kunit *test)
{
	const struct gemgl_format *r1 = gemgl_format_find(DRM_FORMAT_R1);
	const struct gemgl_format *r2 = gemgl_format_find(DRM_FORMAT_R2);
	const struct gemgl_format *r4 = gemgl_format_find(DRM_FORMAT_R4);
	const u8 row[] = { 0x9c, 0x40 };

	KUNIT_EXPECT_EQ(test, gemgl_format_load(r1, row, 0), U64_MAX);
	KUNIT_EXPECT_EQ(test, gemgl_format_load(r1, row, 7), GEMGL_OPAQUE64);
	KUNIT_EXPECT_EQ(test, gemgl_format_load(r1, row, 9), U64_MAX);
	KUNIT_EXPECT_EQ(test, gemgl_format_load(r2, row, 1),
			WIDE(0xffff, 0x5555, 0x5555, 0x5555));
	KUNIT_EXPECT_EQ(test, gemgl_format_load(r4, row, 1),
			WIDE(0xffff, 0xcccc, 0xcccc, 0xcccc));
}

static void widening_is_exact_and_narrowing_rounds(struct kunit *test)
{
	u32 level;

	KUNIT_EXPECT_EQ(test, gemgl_widen(0x01ff8000),
			WIDE(0x0101, 0xffff, 0x8080, 0));
	for (level = 0; level <= 0xff; level++)
		KUNIT_ASSERT_EQ(test,
				gemgl_narrow(gemgl_widen(level * 0x01010101)),
				level * 0x01010101);

	for (level = 0; level <= 0xffff; level++) {
		u32 up = DIV_ROUND_CLOSEST(level, 257);
		u32 down = DIV_ROUND_CLOSEST(0xffff - level, 257);
		u32 got = gemgl_narrow(
			WIDE(level, 0xffff - level, level, 0xffff - level));

		KUNIT_ASSERT_EQ_MSG(test, got, (up << 8 | down) * 0x10001,
				    "level %#x", level);
	}
}

static struct kunit_case gemgl_format_cases[] = {
	KUNIT_CASE(table_agrees_with_the_core),
	KUNIT_CASE(channels_are_where_the_names_say),
	KUNIT_CASE(stores_round_to_the_nearest_level),
	KUNIT_CASE(pixels_that_share_a_byte_start_at_its_top),
	KUNIT_CASE(widening_is_exact_and_narrowing_rounds),
	{}
};

static struct kunit_suite gemgl_format_suite = {
	.name = "gemgl_format",
	.test_cases = gemgl_format_cases,
};
kunit_test_suite(gemgl_format_suite);

MODULE_DESCRIPTION("KUnit tests for gemgl's pixel formats");
MODULE_LICENSE("Dual MIT/GPL");
