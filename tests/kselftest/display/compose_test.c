// SPDX-License-Identifier: MIT
/* Writeback's pixels against the reference, for every format and property. */
#include "../lib/fixture.h"
#include "../lib/stage.h"

/* Odd, so that the last chroma sample and the last pair of pixels are halves. */
#define WIDTH 21
#define HEIGHT 13

FIXTURE(compose)
{
	struct stage stage;
	struct scene scene;
	struct image base;
	/* The composer works in 8 bits for one, and in 16 for the other. */
	struct image narrow, wide;
};

FIXTURE_SETUP(compose)
{
	self->stage = stage_open(open_node("gemgl", PRIMARY_NODE), 0);
	self->scene = (struct scene){ .width = WIDTH, .height = HEIGHT };
	self->base =
		stage_image(&self->stage, DRM_FORMAT_XRGB8888, WIDTH, HEIGHT);
	self->stage.padding = 3;
	self->narrow =
		stage_image(&self->stage, DRM_FORMAT_ARGB8888, WIDTH, HEIGHT);
	self->wide = stage_image(&self->stage, DRM_FORMAT_ARGB16161616, WIDTH,
				 HEIGHT);
	scene_put(&self->scene, PRIMARY, &self->base);
}

FIXTURE_TEARDOWN_PARENT(compose)
{
	EXPECT_TRUE(EVENTUALLY(vram_used() == 0));
}

/* To within so many 8-bit levels in the one target, and 16-bit in the other. */
static bool matches(FIXTURE_DATA(compose) * self, double levels)
{
	double narrow, wide;

	MUST(!stage_show(&self->stage, &self->scene));
	MUST(!stage_write_back(&self->stage, &self->narrow));
	MUST(!stage_write_back(&self->stage, &self->wide));
	narrow = distance_to_scene(&self->narrow, &self->scene) * 255;
	wide = distance_to_scene(&self->wide, &self->scene) * 65535;
	if (narrow <= levels + 1e-6 && wide <= 5 * levels + 1e-6)
		return true;

	printf("# off by %.2f 8-bit levels and by %.2f 16-bit ones\n", narrow,
	       wide);
	fflush(stdout);
	return false;
}

static uint32_t below(FIXTURE_DATA(compose) * self, uint32_t bound)
{
	return next_random(&self->stage.random) % bound;
}

TEST_F(compose, planes_list_the_formats_of_the_reference)
{
	drmModePlane *plane =
		drmModeGetPlane(self->stage.fd, self->stage.planes[OVERLAY]);

	for (uint32_t i = 0; i < plane->count_formats; i++)
		ASSERT_EQ(formats[i].fourcc, plane->formats[i]);
	EXPECT_EQ(0, formats[plane->count_formats].fourcc);
}

TEST_F(compose, one_plane_is_exact_and_none_is_black)
{
	EXPECT_TRUE(matches(self, 0));
	self->scene.layers[PRIMARY].image = NULL;
	EXPECT_TRUE(matches(self, 0));
}

TEST_F(compose, every_format_is_read)
{
	for (const struct format *format = formats; format->fourcc; format++) {
		struct image image = stage_image(&self->stage, format->fourcc,
						 WIDTH, HEIGHT);
		struct layer *layer = scene_put(&self->scene, OVERLAY, &image);
		double levels = format->layout && strchr(format->layout, 'A') ?
					1.5 :
					0.55;

		EXPECT_TRUE(matches(self, levels))
		TH_LOG("%.4s", (const char *)&format->fourcc);

		/* From the second of the pixels that share a byte or chroma. */
		layer->src_x = layer->src_y = 1;
		layer->src_w = WIDTH - 1;
		layer->src_h = HEIGHT - 1;
		layer->rotation = DRM_MODE_ROTATE_270;
		EXPECT_TRUE(matches(self, levels))
		TH_LOG("%.4s, turned", (const char *)&format->fourcc);
	}
}

TEST_F(compose, every_format_is_written)
{
	struct image deep = stage_image(&self->stage, DRM_FORMAT_XRGB16161616,
					WIDTH, HEIGHT);
	drmModePropertyBlobRes *list = drmModeGetPropertyBlob(
		self->stage.fd,
		property_value(self->stage.fd, self->stage.writeback,
			       "WRITEBACK_PIXEL_FORMATS"));

	scene_put(&self->scene, PRIMARY, &deep);
	ASSERT_EQ(0, stage_show(&self->stage, &self->scene));
	ASSERT_EQ(22 * sizeof(uint32_t), list->length);
	for (uint32_t *fourcc = list->data;
	     fourcc < (uint32_t *)list->data + 22; fourcc++) {
		struct image target =
			stage_image(&self->stage, *fourcc, WIDTH, HEIGHT);
		int depth = format_depth(target.format);
		uint8_t *padding = target.bytes + target.offsets[0] +
				   target.pitches[0] - 3;

		memset(padding, 9, 3);
		ASSERT_EQ(0, stage_write_back(&self->stage, &target));
		EXPECT_TRUE(all_bytes_are(padding, 3, 9));
		EXPECT_TRUE(distance_to_scene(&target, &self->scene) <=
			    0.51 / ((1 << depth) - 1) +
				    (depth < 8 ? 0.5 / 255 : 0))
		TH_LOG("%.4s", (const char *)fourcc);
	}
}

TEST_F(compose, yuv_follows_the_encoding_and_range)
{
	const uint32_t fourccs[] = { DRM_FORMAT_NV12, DRM_FORMAT_YVU444,
				     DRM_FORMAT_P010 };

	for (size_t i = 0; i < ARRAY_SIZE(fourccs); i++) {
		struct image image =
			stage_image(&self->stage, fourccs[i], WIDTH, HEIGHT);
		struct layer *layer = scene_put(&self->scene, PRIMARY, &image);

		for (layer->encoding = BT601; layer->encoding <= BT2020;
		     layer->encoding++)
			for (layer->range = LIMITED_RANGE;
			     layer->range <= FULL_RANGE; layer->range++)
				EXPECT_TRUE(matches(self, 0.55));
	}
}

/* Random colours are often above their alpha, so sums overflow too. */
TEST_F(compose, blend_modes_and_plane_alpha)
{
	const uint32_t fourccs[] = { DRM_FORMAT_ARGB8888, DRM_FORMAT_XBGR8888 };
	const uint32_t alphas[] = { 0, 1, 0x5432, 0xfffe, 0xffff };

	for (size_t i = 0; i < ARRAY_SIZE(fourccs); i++) {
		struct image image =
			stage_image(&self->stage, fourccs[i], WIDTH, HEIGHT);
		struct layer *layer = scene_put(&self->scene, OVERLAY, &image);

		for (layer->blend = 0; layer->blend <= BLEND_NONE;
		     layer->blend++) {
			for (size_t j = 0; j < ARRAY_SIZE(alphas); j++) {
				layer->alpha = alphas[j];
				EXPECT_TRUE(matches(self, 2))
				TH_LOG("mode %u, alpha %u", layer->blend,
				       layer->alpha);
			}
		}
	}
}

TEST_F(compose, every_rotation_and_reflection_when_clipped)
{
	struct image image =
		stage_image(&self->stage, DRM_FORMAT_XRGB8888, 30, 28);
	struct layer *layer = scene_put(&self->scene, OVERLAY, &image);

	layer->src_x = 2;
	layer->src_y = 1;
	layer->src_w = 25;
	layer->src_h = 24;
	layer->x = -1;
	layer->y = -4;
	for (int i = 0; i < 16; i++) {
		layer->rotation = 1 << i % 4 | i / 4 * DRM_MODE_REFLECT_X;
		layer->w = i % 2 ? 24 : 25;
		layer->h = i % 2 ? 25 : 24;
		EXPECT_TRUE(matches(self, 0))
		TH_LOG("rotation %#x", layer->rotation);
	}
}

/* Counter-clockwise: the top right corner comes to the top left. */
TEST_F(compose, rotation_has_the_documented_sense)
{
	struct image image =
		stage_image(&self->stage, DRM_FORMAT_XRGB8888, 5, 5);
	struct colour corner = image_colour(&image, 4, 0), shown;

	scene_put(&self->scene, OVERLAY, &image)->rotation = DRM_MODE_ROTATE_90;
	ASSERT_TRUE(matches(self, 0));
	shown = image_colour(&self->narrow, 0, 0);
	for (int i = 0; i < 3; i++)
		EXPECT_TRUE(corner.c[i] == shown.c[i]);
}

TEST_F(compose, scaling_takes_the_nearest_pixel)
{
	const int sizes[][2] = { { 20, 12 }, { 1, 1 }, { 7, 29 }, { 2000, 3 } };
	struct image image =
		stage_image(&self->stage, DRM_FORMAT_XRGB8888, 12, 8);
	struct layer *layer = scene_put(&self->scene, OVERLAY, &image);

	layer->src_x = 1.75;
	layer->src_w = 10.25;
	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		layer->w = sizes[i][0];
		layer->h = sizes[i][1];
		layer->x = (WIDTH - layer->w) / 2;
		EXPECT_TRUE(matches(self, 0));
	}
}

TEST_F(compose, zpos_orders_the_planes_under_the_cursor)
{
	struct image images[MAX_LAYERS];

	for (int i = 0; i < MAX_LAYERS; i++) {
		images[i] = stage_image(&self->stage,
					i == CURSOR ? DRM_FORMAT_ARGB8888 :
						      DRM_FORMAT_XRGB8888,
					11, 3);
		scene_put(&self->scene, i, &images[i])->x = i;
		self->scene.layers[i].y = i % 3;
		self->scene.layers[i].blend = BLEND_NONE;
	}
	EXPECT_TRUE(matches(self, 0));

	/* With ties, which the planes' order breaks. */
	for (int round = 0; round < 4; round++) {
		for (int i = 0; i < MAX_LAYERS; i++)
			if (i != CURSOR)
				self->scene.layers[i].zpos =
					below(self, MAX_LAYERS - 1);
		EXPECT_TRUE(matches(self, 0));
	}
}

TEST_F(compose, cursor_may_be_wide_and_need_have_no_alpha)
{
	const uint32_t fourccs[] = { DRM_FORMAT_ARGB8888, DRM_FORMAT_XRGB8888 };

	for (size_t i = 0; i < ARRAY_SIZE(fourccs); i++) {
		struct image image =
			stage_image(&self->stage, fourccs[i], 1024, HEIGHT);
		struct layer *layer = scene_put(&self->scene, CURSOR, &image);

		layer->x = -1000;
		layer->alpha = 0x8080;
		EXPECT_TRUE(matches(self, 2));
	}
}

TEST_F(compose, gamma_table_comes_last)
{
	struct image image = stage_image(&self->stage, DRM_FORMAT_ARGB16161616,
					 WIDTH, HEIGHT);
	struct drm_color_lut table[256];

	for (int i = 0; i < 256; i++)
		table[i] = (struct drm_color_lut){ .red = 65535 - 257 * i,
						   .green = i * i,
						   .blue = 9000 + 100 * i };
	self->scene.gamma = table;
	EXPECT_TRUE(matches(self, 0.51));
	scene_put(&self->scene, OVERLAY, &image);
	EXPECT_TRUE(matches(self, 3.5));
}

TEST_F(compose, random_scenes)
{
	struct image images[41];

	for (size_t i = 0; i < ARRAY_SIZE(images); i++) {
		self->stage.padding = below(self, 5);
		images[i] = stage_image(&self->stage, formats[i].fourcc,
					4 + below(self, 30),
					4 + below(self, 20));
	}

	for (uint32_t round = scaled(40); round; round--) {
		for (int i = PRIMARY; i < OVERLAY + 3; i++) {
			struct layer *layer = scene_put(
				&self->scene, i,
				&images[i == CURSOR ?
						0 :
						below(self,
						      ARRAY_SIZE(images))]);

			layer->src_x = below(self, 8) / 4.0;
			layer->src_y = below(self, 8) / 4.0;
			layer->src_w -= 2;
			layer->src_h -= 2;
			layer->x = (int)below(self, WIDTH) - 8;
			layer->y = (int)below(self, HEIGHT) - 8;
			layer->w = below(self, 2) ? layer->src_w :
						    1 + below(self, 40);
			layer->h = below(self, 2) ? layer->src_h :
						    1 + below(self, 40);
			layer->rotation = 1 << below(self, 4);
			layer->rotation |= below(self, 4) * DRM_MODE_REFLECT_X;
			layer->alpha = below(self, 2) ? 0xffff :
							below(self, 0x10000);
			layer->blend = below(self, 3);
			layer->encoding = below(self, 3);
			layer->range = below(self, 2);
			if (i != CURSOR)
				layer->zpos = below(self, 4);
		}
		ASSERT_TRUE(matches(self, 4));
	}
}

TEST_HARNESS_MAIN
