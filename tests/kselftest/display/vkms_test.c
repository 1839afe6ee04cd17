// SPDX-License-Identifier: MIT
/* The same scenes on gemgl and on vkms give the same pictures, within rounding. */
#include "../lib/fixture.h"
#include "../lib/stage.h"

#define SIDE 16

FIXTURE(vkms)
{
	struct stage stages[2];
	struct scene scenes[2];
	struct image bases[2], overs[2], targets[2];
};

FIXTURE_SETUP(vkms)
{
	ASSERT_EQ(0, system("modprobe vkms enable_overlay=1"));
	for (int i = 0; i < 2; i++) {
		self->stages[i] = stage_open(
			open_node(i ? "vkms" : "gemgl", PRIMARY_NODE), 0);
		self->stages[i].from_start = true;
		self->scenes[i] =
			(struct scene){ .width = SIDE, .height = SIDE };
		self->bases[i] = stage_image(&self->stages[i],
					     DRM_FORMAT_XRGB8888, SIDE, SIDE);
		self->targets[i] = stage_image(&self->stages[i],
					       DRM_FORMAT_XRGB8888, SIDE, SIDE);
		scene_put(&self->scenes[i], PRIMARY, &self->bases[i]);
	}
}

FIXTURE_TEARDOWN_PARENT(vkms)
{
	EXPECT_TRUE(EVENTUALLY(vram_used() == 0));
}

/* Both stages draw the same random bytes. */
static void put_over(FIXTURE_DATA(vkms) * self, int plane, uint32_t fourcc)
{
	for (int i = 0; i < 2; i++) {
		self->overs[i] =
			stage_image(&self->stages[i], fourcc, SIDE, SIDE);
		image_premultiply(&self->overs[i]);
		scene_put(&self->scenes[i], plane, &self->overs[i]);
	}
}

/* In 8-bit levels. */
static int difference(FIXTURE_DATA(vkms) * self)
{
	for (int i = 0; i < 2; i++) {
		MUST(!stage_show(&self->stages[i], &self->scenes[i]));
		MUST(!stage_write_back(&self->stages[i], &self->targets[i]));
	}
	return distance_between(&self->targets[0], &self->targets[1]) * 255 +
	       1e-6;
}

TEST_F(vkms, each_of_its_formats)
{
	drmModePlane *plane = drmModeGetPlane(self->stages[1].fd,
					      self->stages[1].planes[OVERLAY]);

	for (uint32_t i = 0; i < plane->count_formats; i++) {
		put_over(self, OVERLAY, plane->formats[i]);
		EXPECT_LE(difference(self), 1)
		TH_LOG("%.4s", (const char *)&plane->formats[i]);
	}
	TH_LOG("%u formats", plane->count_formats);
}

TEST_F(vkms, each_of_its_writeback_formats)
{
	drmModePropertyBlobRes *list = drmModeGetPropertyBlob(
		self->stages[1].fd,
		property_value(self->stages[1].fd, self->stages[1].writeback,
			       "WRITEBACK_PIXEL_FORMATS"));
	const uint32_t *fourccs = list->data;

	put_over(self, OVERLAY, DRM_FORMAT_ARGB8888);
	for (uint32_t f = 0; f < list->length / sizeof(*fourccs); f++) {
		for (int i = 0; i < 2; i++)
			self->targets[i] = stage_image(&self->stages[i],
						       fourccs[f], SIDE, SIDE);
		EXPECT_LE(difference(self),
			  255 / ((1 << format_depth(self->targets[0].format)) -
				 1))
		TH_LOG("%.4s", (const char *)&fourccs[f]);
	}
}

TEST_F(vkms, encodings_and_ranges)
{
	put_over(self, OVERLAY, DRM_FORMAT_NV12);
	for (int kind = 0; kind < 6; kind++) {
		for (int i = 0; i < 2; i++) {
			self->scenes[i].layers[OVERLAY].encoding = kind / 2;
			self->scenes[i].layers[OVERLAY].range = kind % 2;
		}
		EXPECT_LE(difference(self), 1)
		TH_LOG("encoding %d, range %d", kind / 2, kind % 2);
	}
}

TEST_F(vkms, rotations_and_reflections)
{
	put_over(self, OVERLAY, DRM_FORMAT_XRGB8888);
	for (int kind = 0; kind < 16; kind++) {
		for (int i = 0; i < 2; i++)
			self->scenes[i].layers[OVERLAY].rotation =
				1 << kind % 4 | kind / 4 * DRM_MODE_REFLECT_X;
		EXPECT_EQ(0, difference(self))
		TH_LOG("rotation %#x",
		       self->scenes[0].layers[OVERLAY].rotation);
	}
}

TEST_F(vkms, cursor_and_gamma)
{
	struct drm_color_lut table[256];

	for (int i = 0; i < 256; i++)
		table[i] = (struct drm_color_lut){ .red = 65535 - 257 * i,
						   .green = 200 * i,
						   .blue = 9000 + 100 * i };
	put_over(self, CURSOR, DRM_FORMAT_ARGB8888);
	for (int i = 0; i < 2; i++) {
		self->scenes[i].layers[CURSOR].x = -3;
		self->scenes[i].layers[CURSOR].y = 5;
		self->scenes[i].gamma = table;
	}
	EXPECT_LE(difference(self), 1);
}

TEST_HARNESS_MAIN
