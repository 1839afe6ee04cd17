// SPDX-License-Identifier: MIT
/* The pixels and the errors of `gemgl screenshot`, which must be on PATH. */
#include <png.h>

#include "../lib/fixture.h"
#include "../lib/kms.h"

#define WIDTH 640
#define HEIGHT 480

/* Decodes the screenshot, which must be WIDTH by HEIGHT. */
static uint8_t *take_screenshot(void)
{
	static uint8_t rgb[3 * WIDTH * HEIGHT];
	png_image image = { .version = PNG_IMAGE_VERSION };

	MUST(!system("gemgl screenshot /dev/shm/screen.png"));
	MUST(png_image_begin_read_from_file(&image, "/dev/shm/screen.png"));
	MUST(image.width == WIDTH && image.height == HEIGHT);
	image.format = PNG_FORMAT_RGB;
	MUST(png_image_finish_read(&image, NULL, rgb, 0, NULL));
	MUST(!unlink("/dev/shm/screen.png"));
	return rgb;
}

static uint32_t colour_at(const uint8_t *rgb, int x, int y)
{
	rgb += 3 * (y * WIDTH + x);
	return rgb[0] << 16 | rgb[1] << 8 | rgb[2];
}

FIXTURE(screenshot)
{
	int fd;
	struct output output;
	drmModeModeInfo mode;
};

FIXTURE_SETUP(screenshot)
{
	self->fd = open_node("gemgl", PRIMARY_NODE);
	self->output = find_output(self->fd);
	self->mode = find_mode(&self->output, "640x480");
}

FIXTURE_TEARDOWN_PARENT(screenshot)
{
	EXPECT_TRUE(EVENTUALLY(vram_used() == 0));
}

TEST_F(screenshot, shows_the_panned_picture_under_the_cursor)
{
	struct picture picture =
		create_picture(self->fd, 700, 500, DRM_FORMAT_XRGB8888);
	struct picture cursor =
		create_picture(self->fd, 3, 2, DRM_FORMAT_ARGB8888);
	const uint32_t arrow[] = { 0xffffffff, 0xff123456, 0x80400000,
				   0xffffffff, 0,	   0xffabcdef };
	uint32_t *pixels = (uint32_t *)picture.pixels;
	int wrong = 0;
	uint8_t *rgb;

	for (int i = 0; i < 700 * 500; i++)
		pixels[i] = 0xc80000 | (i % 700 & 0xff) << 8 | (i / 700 & 0xff);
	memcpy(cursor.pixels, arrow, sizeof(arrow));
	ASSERT_EQ(0,
		  drmModeSetCrtc(self->fd, self->output.crtc, picture.fb, 30,
				 20, &self->output.connector, 1, &self->mode));
	ASSERT_EQ(0, show_plane(&self->output, self->output.cursor, cursor.fb,
				-1, 0, 3, 2));

	rgb = take_screenshot();
	EXPECT_EQ(0x123456, colour_at(rgb, 0, 0));
	EXPECT_EQ(0xa40f0a, colour_at(rgb, 1, 0));
	EXPECT_EQ(0xabcdef, colour_at(rgb, 1, 1));
	for (int y = 0; y < HEIGHT; y++)
		for (int x = 0; x < WIDTH; x++)
			wrong += colour_at(rgb, x, y) !=
				 pixels[(y + 20) * 700 + x + 30];
	EXPECT_EQ(3, wrong);
	EXPECT_EQ(0, fdinfo(self->fd, "drm-shared-memory"));
}

TEST_F(screenshot, reads_other_formats)
{
	static const struct {
		uint32_t format, pixel, colour;
	} cases[] = {
		{ DRM_FORMAT_ARGB8888, 0x80102030, 0x102030 },
		{ DRM_FORMAT_XBGR8888, 0x00102030, 0x302010 },
		{ DRM_FORMAT_ABGR8888, 0xff102030, 0x302010 },
		{ DRM_FORMAT_RGB565, 0xfc01, 0xff8208 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct picture picture = create_picture(self->fd, WIDTH, HEIGHT,
							cases[i].format);

		memcpy(picture.pixels + picture.dumb.pitch, &cases[i].pixel, 4);
		ASSERT_EQ(0, set_mode(&self->output, &self->mode, picture.fb));
		EXPECT_EQ(cases[i].colour, colour_at(take_screenshot(), 0, 1));
	}
}

TEST_F(screenshot, applies_the_gamma_table)
{
	struct picture picture =
		create_picture(self->fd, WIDTH, HEIGHT, DRM_FORMAT_XRGB8888);
	uint16_t linear[256], inverse[256];

	for (int i = 0; i < 256; i++) {
		linear[i] = i * 0x101;
		inverse[i] = ~linear[i];
	}
	*(uint32_t *)picture.pixels = 0x102030;
	ASSERT_EQ(0, set_mode(&self->output, &self->mode, picture.fb));
	ASSERT_EQ(0, drmModeCrtcSetGamma(self->fd, self->output.crtc, 256,
					 inverse, linear, linear));
	EXPECT_EQ(0xef2030, colour_at(take_screenshot(), 0, 0));
	EXPECT_EQ(0, drmModeCrtcSetGamma(self->fd, self->output.crtc, 256,
					 linear, linear, linear));
}

TEST_F(screenshot, reads_another_drivers_buffer)
{
	int vgem = open_other_driver("vgem");
	struct drm_mode_create_dumb dumb = create_dumb(vgem, WIDTH, HEIGHT, 32);
	int handle = import_dma_buf(self->fd, export_handle(vgem, dumb.handle));

	memset(map_dumb(vgem, &dumb), 0x77, dumb.size);
	ASSERT_EQ(0, set_mode(&self->output, &self->mode,
			      add_fb(self->fd, handle, WIDTH, HEIGHT,
				     DRM_FORMAT_XRGB8888)));
	EXPECT_TRUE(all_bytes_are(take_screenshot(), 3 * WIDTH * HEIGHT, 0x77));
}

TEST_F(screenshot, names_the_cause_of_a_failure)
{
	ASSERT_EQ(0, set_mode(&self->output, &self->mode,
			      create_picture(self->fd, WIDTH, HEIGHT,
					     DRM_FORMAT_XRGB8888)
				      .fb));
	EXPECT_TRUE(
		fails_with("gemgl screenshot --output Virtual-2 /dev/null 2>&1",
			   "outputs=2"));
	EXPECT_TRUE(fails_with("gemgl screenshot 2>&1", "name the PNG file"));
	EXPECT_TRUE(
		fails_with("gemgl screenshot /dev/full 2>&1", "No space left"));
	EXPECT_TRUE(fails_with("gemgl screenshot /dev/shm/no/x.png 2>&1",
			       "No such file"));
	EXPECT_TRUE(fails_with(
		"setpriv --bounding-set -sys_admin gemgl screenshot /dev/null 2>&1",
		"as root"));

	ASSERT_EQ(0, set_mode(&self->output, NULL, 0));
	EXPECT_TRUE(fails_with("gemgl screenshot /dev/shm/off.png 2>&1",
			       "switched off"));
	EXPECT_EQ(-1, access("/dev/shm/off.png", F_OK));
}

TEST_HARNESS_MAIN
