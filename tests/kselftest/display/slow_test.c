// SPDX-License-Identifier: MIT
/* CRCs and captures of a picture that takes longer than a frame to compose. */
#include <poll.h>
#include <zlib.h>

#include "../lib/fixture.h"
#include "../lib/readback.h"

#define MOST_SIDE 4096
#define MOST_SIZE (4 * (size_t)MOST_SIDE * MOST_SIDE)

FIXTURE(slow)
{
	struct stage stage;
	struct scene scene;
	struct image images[2];
	uint32_t *pixels;
};

FIXTURE_SETUP(slow)
{
	self->stage = stage_open(open_node("gemgl", PRIMARY_NODE), 0);
	self->stage.refresh = 50;
	for (int i = 0; i < 2; i++)
		self->images[i] =
			stage_image(&self->stage, DRM_FORMAT_RGB565, 16, 16);
	self->pixels = malloc(MOST_SIZE);
	ASSERT_EQ(0, write_text(TIME_LIMIT, "200000"));
}

FIXTURE_TEARDOWN_PARENT(slow)
{
	EXPECT_EQ(0, write_text(TIME_LIMIT, "4000"));
	EXPECT_TRUE(EVENTUALLY(vram_used() == 0));
}

static void show_scaled(FIXTURE_DATA(slow) * self, int image, int side)
{
	struct layer *layer =
		scene_put(&self->scene, PRIMARY, &self->images[image]);

	self->scene.width = self->scene.height = layer->w = layer->h = side;
	MUST(!stage_show(&self->stage, &self->scene));
}

/* Returns the CRC. */
static uint32_t capture_screen(FIXTURE_DATA(slow) * self, double *took)
{
	size_t size = 4 * (size_t)self->scene.width * self->scene.height;
	double start = seconds();

	MUST(!capture(self->stage.fd, self->pixels, size));
	if (took)
		*took = seconds() - start;
	return crc32(0, (const Bytef *)self->pixels, size);
}

/* On any machine, a picture then takes three frames of at least 25 ms. */
static void slow_down(FIXTURE_DATA(slow) * self)
{
	double took = 0;

	for (int side = 128; took < 0.075 && side <= MOST_SIDE; side *= 2) {
		show_scaled(self, 0, side);
		capture_screen(self, &took);
	}
	self->stage.refresh = 1 + 3 / took;
	show_scaled(self, 0, self->scene.width);
}

/* Returns the first frame that shows it. */
static uint32_t flip(FIXTURE_DATA(slow) * self, int image)
{
	MUST(!drmModePageFlip(self->stage.fd, self->stage.crtc,
			      self->images[image].fb, DRM_MODE_PAGE_FLIP_EVENT,
			      NULL));
	return read_event(self->stage.fd).sequence;
}

TEST_F(slow, every_frame_has_the_crc_of_what_it_showed)
{
	uint32_t expected[2], flips[10], frame, last;
	size_t done = 0;
	int crcs;

	slow_down(self);
	for (int i = 1; i >= 0; i--) {
		flip(self, i);
		expected[i] = capture_screen(self, NULL);
	}

	crcs = open_crcs();
	ASSERT_EQ(expected[0], read_crc(crcs, &last));
	for (size_t i = 0; i < ARRAY_SIZE(flips); i++)
		flips[i] = flip(self, (i + 1) % 2);

	for (; last < flips[ARRAY_SIZE(flips) - 1] + 5; last = frame) {
		uint32_t crc = read_crc(crcs, &frame);

		ASSERT_EQ(last + 1, frame);
		done += done < ARRAY_SIZE(flips) && frame == flips[done];
		ASSERT_EQ(expected[done % 2], crc);
	}
}

/* The first CRC takes many seconds, and nothing here may wait for it. */
TEST_F(slow, crc_holds_up_no_flip_and_no_other_work)
{
	drmVBlank vblank = { .request = { .type = DRM_VBLANK_RELATIVE,
					  .sequence = 2 } };
	struct pollfd crcs = { .events = POLLIN };

	show_scaled(self, 0, MOST_SIDE);
	crcs.fd = open_crcs();
	ASSERT_EQ(0, drmWaitVBlank(self->stage.fd, &vblank));

	/* This runs a work on every CPU. */
	ASSERT_EQ(0, write_text("/proc/sys/vm/stat_refresh", "1"));
	ASSERT_EQ(0, poll(&crcs, 1, 0));
	for (int i = 1; i <= 4; i++) {
		flip(self, i % 2);
		ASSERT_EQ(0, poll(&crcs, 1, 0));
	}
	ASSERT_EQ(0, write_text(TIME_LIMIT, "0"));
}

static _Noreturn void draw_and_flip(FIXTURE_DATA(slow) * self)
{
	for (int i = 1;; i++) {
		memset(self->images[i % 2].bytes, i, self->images[i % 2].size);
		flip(self, i % 2);
	}
}

TEST_F(slow, capture_is_of_one_frame_while_a_client_flips)
{
	pid_t child;

	memset(self->images[0].bytes, 0, self->images[0].size);
	slow_down(self);
	child = fork();
	if (!child)
		draw_and_flip(self);

	for (int i = 0; i < 2; i++) {
		size_t count = (size_t)self->scene.width * self->scene.height;

		capture_screen(self, NULL);
		EXPECT_EQ(0, memcmp(self->pixels, self->pixels + 1,
				    4 * (count - 1)));
	}
	kill(child, SIGKILL);
	EXPECT_EQ(128 + SIGKILL, wait_for(child));
}

TEST_HARNESS_MAIN
