// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Blending, gamma and YUV, against the formulas and the standards' colour bars. */

#include <kunit/test.h>
#include <linux/module.h>

#include "../composer/gemgl_blend.c"
#include "../composer/gemgl_format.c"
#include "../composer/gemgl_yuv.c"

#define GREY32(level) ((level)*0x010101u)

static void weighing_rounds_every_product(struct kunit *test)
{
	u64 level, weight;

	for (level = 0; level <= 0xff; level++)
		for (weight = 0; weight <= 0xff; weight++)
			KUNIT_ASSERT_EQ(
				test, weigh(LANES(level), weight),
				LANES((u32)(level * weight + 127) / 255));
}

/* The formulas of the "pixel blend mode" property, in 16 bits. */
static int blended(u16 mode, u64 plane, u64 alpha, u64 over, u64 under)
{
	const u64 one = 0xffff;
	u64 cover = plane * (mode == DRM_MODE_BLEND_PIXEL_NONE ? one : alpha);
	u64 sum =
		over * (mode == DRM_MODE_BLEND_COVERAGE ? cover : plane * one) +
		under * (one * one - cover);

	return min(DIV64_U64_ROUND_CLOSEST(sum, one * one), one);
}

/* Colours are also above their alpha, so a sum overflows beside one that does not. */
static void check_blend(struct kunit *test, u16 mode, u16 plane)
{
	struct gemgl_layer layer = { .alpha = plane, .blend_mode = mode };
	struct gemgl_source source = {
		.layer = &layer,
		.area = DRM_RECT_INIT(0, 0, 1, 1),
		.has_alpha = mode != DRM_MODE_BLEND_PIXEL_NONE,
	};
	u32 alpha, level;
	int c;

	for (alpha = 0; alpha <= 0xff; alpha += 15) {
		for (level = 0; level <= 0xff; level += 17) {
			u32 over = alpha << 24 | level << 16 | 0xff00;
			u32 under = 0xff0000 | level << 8 | level, row = under;
			u64 over64 = gemgl_widen(over);
			u64 under64 = gemgl_widen(under), row64 = under64;

			gemgl_blend32(&source, &over, &row);
			gemgl_blend64(&source, &over64, &row64);
			for (c = 0; c < GEMGL_ALPHA; c++) {
				int want = blended(mode, plane, alpha * 257,
						   gemgl_channel(over64, c),
						   gemgl_channel(under64, c));
				int narrow = gemgl_channel(gemgl_widen(row), c);
				int wide = gemgl_channel(row64, c);

				KUNIT_ASSERT_LE(test, abs(narrow - want),
						2 * 257);
				KUNIT_ASSERT_LE(test, abs(wide - want), 2);
			}
		}
	}
}

static void blend_modes_follow_their_formulas(struct kunit *test)
{
	static const u16 planes[] = { 0, 1, 0x7fff, 0x8080, 0xfffe, 0xffff };
	int i;

	for (i = 0; i < ARRAY_SIZE(planes); i++) {
		check_blend(test, DRM_MODE_BLEND_PREMULTI, planes[i]);
		check_blend(test, DRM_MODE_BLEND_COVERAGE, planes[i]);
		check_blend(test, DRM_MODE_BLEND_PIXEL_NONE, planes[i]);
	}
}

/* Red is inverted, green stays, and blue is halved. KASAN guards the table's end. */
static void gamma_joins_its_entries_by_lines(struct kunit *test)
{
	struct drm_color_lut *table = kunit_kcalloc(test, GEMGL_GAMMA_SIZE,
						    sizeof(*table), GFP_KERNEL);
	u32 i, narrow;
	u64 wide;

	KUNIT_ASSERT_NOT_NULL(test, table);
	for (i = 0; i < GEMGL_GAMMA_SIZE; i++) {
		table[i].red = 0xffff - 257 * i;
		table[i].green = 257 * i;
		table[i].blue = 257 * (i / 2);
	}

	for (i = 0; i <= 0xff; i++) {
		narrow = GREY32(i);
		gemgl_gamma32(table, &narrow, &narrow, 1);
		KUNIT_ASSERT_EQ(test, narrow,
				(0xff - i) << 16 | i << 8 | i / 2);
	}
	for (i = 0; i <= 0xffff; i += 15) {
		wide = i * 0x100010000ull;
		gemgl_gamma64(table, &wide, 1);
		KUNIT_ASSERT_EQ(test, wide, (u64)(0xffff - i) << 32 | i << 16);
	}
}

static const struct bar {
	enum drm_color_encoding encoding;
	enum drm_color_range range;
	u8 y, cb, cr;
	u32 rgb;
} bars[] = {
#define BAR(encoding, range, ...)                                            \
	{                                                                    \
		DRM_COLOR_YCBCR_##encoding, DRM_COLOR_YCBCR_##range##_RANGE, \
			__VA_ARGS__                                          \
	}
	BAR(BT601, LIMITED, 16, 128, 128, 0x000000),
	BAR(BT601, LIMITED, 235, 128, 128, 0xffffff),
	BAR(BT601, LIMITED, 81, 90, 240, 0xff0000),
	BAR(BT601, LIMITED, 145, 54, 34, 0x00ff00),
	BAR(BT601, LIMITED, 41, 240, 110, 0x0000ff),
	BAR(BT601, FULL, 128, 128, 128, 0x808080),
	BAR(BT601, FULL, 76, 85, 255, 0xff0000),
	BAR(BT709, LIMITED, 63, 102, 240, 0xff0000),
	BAR(BT709, LIMITED, 173, 42, 26, 0x00ff00),
	BAR(BT709, LIMITED, 32, 240, 118, 0x0000ff),
	BAR(BT709, FULL, 182, 30, 12, 0x00ff00),
	BAR(BT2020, LIMITED, 74, 97, 240, 0xff0000),
	BAR(BT2020, LIMITED, 164, 47, 25, 0x00ff00),
	BAR(BT2020, LIMITED, 29, 240, 119, 0x0000ff),
	/* Outside the range, which is clamped. */
	BAR(BT709, LIMITED, 0, 128, 128, 0x000000),
	BAR(BT709, LIMITED, 255, 128, 128, 0xffffff),
};

/* The bars' samples are rounded to 8 bits, which can cost one level. */
static void expect_colour(struct kunit *test, const struct bar *bar, u32 got)
{
	int shift;

	for (shift = 0; shift < 24; shift += 8)
		KUNIT_EXPECT_LE_MSG(test,
				    abs((int)(got >> shift & 0xff) -
					(int)(bar->rgb >> shift & 0xff)),
				    1, "bar %td gave %#x", bar - bars, got);
}

static void check_bar(struct kunit *test, const struct bar *bar,
		      const struct gemgl_format *format)
{
	struct drm_framebuffer fb = { .format =
					      drm_format_info(format->fourcc) };
	struct gemgl_layer layer = { &fb, .encoding = bar->encoding,
				     .range = bar->range };
	u8 samples[3][4] = {},
	   *planes[] = { samples[0], samples[1], samples[2] };
	u32 bytes = format->bits / 8, narrow;
	struct gemgl_yuv yuv;
	u16 column = 0;

	/* In a sample's high byte, and both where two planes and three have it. */
	samples[0][bytes - 1] = bar->y;
	samples[1][bytes - 1] = format->cr_first ? bar->cr : bar->cb;
	samples[2][bytes - 1] = format->cr_first ? bar->cb : bar->cr;
	samples[1][2 * bytes - 1] = samples[2][bytes - 1];

	gemgl_yuv_init(&yuv, &layer, planes);
	expect_colour(test, bar, gemgl_narrow(gemgl_yuv_load(&yuv, 0, 0)));
	if (format->depth == 8) {
		gemgl_yuv_read8(&yuv, &column, 0, 1, &narrow);
		expect_colour(test, bar, narrow);
	}
}

/* Only the limited range has the same levels at every depth. */
static void yuv_gives_the_colour_bars(struct kunit *test)
{
	int i, j;

	for (i = 0; i < GEMGL_FORMAT_COUNT; i++) {
		const struct gemgl_format *format = &gemgl_formats[i];

		for (j = 0; format->depth && j < ARRAY_SIZE(bars); j++)
			if (format->depth == 8 ||
			    bars[j].range == DRM_COLOR_YCBCR_LIMITED_RANGE)
				check_bar(test, &bars[j], format);
	}
}

static struct kunit_case gemgl_colour_cases[] = {
	KUNIT_CASE(weighing_rounds_every_product),
	KUNIT_CASE(blend_modes_follow_their_formulas),
	KUNIT_CASE(gamma_joins_its_entries_by_lines),
	KUNIT_CASE(yuv_gives_the_colour_bars),
	{}
};

static struct kunit_suite gemgl_colour_suite = {
	.name = "gemgl_colour",
	.test_cases = gemgl_colour_cases,
};
kunit_test_suite(gemgl_colour_suite);

MODULE_DESCRIPTION("KUnit tests for gemgl's colour arithmetic");
MODULE_LICENSE("Dual MIT/GPL");
