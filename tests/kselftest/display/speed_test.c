// SPDX-License-Identifier: MIT
/*
 * Instructions to write back a 1080p frame, beside vkms's. The guest's clock
 * must count them: ./run vm --icount.
 */
#include "../lib/fixture.h"
#include "../lib/stage.h"

#define WIDTH 1920
#define HEIGHT 1080

/* Video, unlike random bytes, stays inside the RGB cube. */
static void make_plausible(struct image *image)
{
	for (size_t i = 0; i < image->size; i++)
		image->bytes[i] = i < image->offsets[1] ?
					  64 + image->bytes[i] / 2 :
					  112 + image->bytes[i] / 8;
}

/* Each alpha from 128 up, and colours below it: no pixel is a special case. */
static void make_translucent(struct image *image)
{
	uint32_t *pixels = (uint32_t *)image->bytes;

	for (size_t i = 0; i < image->size / 4; i++)
		pixels[i] = (pixels[i] & 0x7f7f7f7f) | 0x80000000;
}

static double cost(int fd, uint32_t fourcc, int overlays)
{
	struct scene scene = { .width = WIDTH, .height = HEIGHT };
	struct stage stage = stage_open(fd, 0);
	struct image base, over, target;
	double start;

	stage.from_start = true;
	base = stage_image(&stage, fourcc, WIDTH, HEIGHT);
	over = stage_image(&stage, DRM_FORMAT_ARGB8888, WIDTH, HEIGHT);
	target = stage_image(&stage, DRM_FORMAT_XRGB8888, WIDTH, HEIGHT);
	if (!base.format->layout)
		make_plausible(&base);
	make_translucent(&over);
	scene_put(&scene, PRIMARY, &base);
	for (int i = 0; i < overlays; i++)
		scene_put(&scene, OVERLAY + i, &over);
	MUST(!stage_show(&stage, &scene));

	/* The mode has 1000 Hz, so a wait for a vblank adds a million at most. */
	start = seconds();
	MUST(!stage_write_back(&stage, &target));
	return (seconds() - start) * 1e3;
}

FIXTURE(speed){};

FIXTURE_VARIANT(speed)
{
	uint32_t fourcc;
	int overlays;
};

FIXTURE_VARIANT_ADD(speed, one_plane){ DRM_FORMAT_XRGB8888, 0 };
FIXTURE_VARIANT_ADD(speed, three_with_alpha){ DRM_FORMAT_XRGB8888, 2 };
FIXTURE_VARIANT_ADD(speed, nv12){ DRM_FORMAT_NV12, 0 };

FIXTURE_SETUP(speed)
{
	ASSERT_EQ(0, system("modprobe vkms enable_overlay=1"));
}

FIXTURE_TEARDOWN(speed)
{
}

TEST_F(speed, beside_vkms)
{
	double ours = cost(open_node("gemgl", PRIMARY_NODE), variant->fourcc,
			   variant->overlays);
	double theirs = cost(open_node("vkms", PRIMARY_NODE), variant->fourcc,
			     variant->overlays);

	TH_LOG("%.1f million instructions, vkms %.1f: %.2f", ours, theirs,
	       ours / theirs);
	EXPECT_TRUE(ours < theirs / 4);
}

TEST_HARNESS_MAIN
