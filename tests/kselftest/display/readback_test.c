// SPDX-License-Identifier: MIT
/* The rules of writeback, CRCs and captures. compose_test checks their pixels. */
#include <poll.h>
#include <zlib.h>

#include "../lib/fixture.h"
#include "../lib/readback.h"

#define SIDE 16

FIXTURE(readback)
{
	struct stage stage;
	struct scene scene;
	struct image front, back, target;
};

FIXTURE_SETUP(readback)
{
	self->stage = stage_open(open_node("gemgl", PRIMARY_NODE), 0);
	self->scene = (struct scene){ .width = SIDE, .height = SIDE };
	self->front =
		stage_image(&self->stage, DRM_FORMAT_XRGB8888, SIDE, SIDE);
	self->back = stage_image(&self->stage, DRM_FORMAT_XRGB8888, SIDE, SIDE);
	self->target =
		stage_image(&self->stage, DRM_FORMAT_XRGB8888, SIDE, SIDE);
	scene_put(&self->scene, PRIMARY, &self->front);
	ASSERT_EQ(0, stage_show(&self->stage, &self->scene));
}

FIXTURE_TEARDOWN_PARENT(readback)
{
	EXPECT_EQ(0, write_text(TIME_LIMIT, "4000"));
	EXPECT_TRUE(EVENTUALLY(vram_used() == 0));
}

TEST_F(readback, writeback_refuses_another_size_or_format)
{
	struct image bad[] = {
		stage_image(&self->stage, DRM_FORMAT_XRGB8888, SIDE - 1, SIDE),
		stage_image(&self->stage, DRM_FORMAT_XRGB8888, SIDE, SIDE + 1),
		stage_image(&self->stage, DRM_FORMAT_NV12, SIDE, SIDE),
		stage_image(&self->stage, DRM_FORMAT_R1, SIDE, SIDE),
	};

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		EXPECT_EQ(-EINVAL, stage_write_back(&self->stage, &bad[i]));
}

TEST_F(readback, writeback_has_the_scene_of_its_own_commit)
{
	drmModeAtomicReq *request;

	scene_put(&self->scene, PRIMARY, &self->back);
	request = stage_request(&self->stage, &self->scene);
	drmModeAtomicAddProperty(request, self->stage.writeback,
				 property_id(self->stage.fd,
					     self->stage.writeback,
					     "WRITEBACK_FB_ID"),
				 self->target.fb);
	ASSERT_EQ(0, drmModeAtomicCommit(self->stage.fd, request, 0, NULL));
	EXPECT_EQ(crc_of(&self->back), crc_of(&self->target));
}

TEST_F(readback, every_plane_of_a_framebuffer_must_fit_and_have_pages)
{
	uint32_t good = create(self->stage.fd, PAGE, SHAREABLE).handle;
	uint32_t handles[4] = { good, good }, pitches[4] = { 4, 4 };
	/* Three rows share two of chroma. */
	uint32_t offsets[4] = { 0, PAGE - 8 }, fb;

	EXPECT_EQ(0, drmModeAddFB2(self->stage.fd, 3, 3, DRM_FORMAT_NV12,
				   handles, pitches, offsets, &fb, 0));
	offsets[1]++;
	EXPECT_EQ(-EINVAL, drmModeAddFB2(self->stage.fd, 3, 3, DRM_FORMAT_NV12,
					 handles, pitches, offsets, &fb, 0));
	offsets[1] = 0;
	handles[1] = create(self->stage.fd, PAGE, 0).handle;
	EXPECT_EQ(-EINVAL, drmModeAddFB2(self->stage.fd, 3, 3, DRM_FORMAT_NV12,
					 handles, pitches, offsets, &fb, 0));
}

TEST_F(readback, slow_frame_is_dropped)
{
	uint32_t pixels[SIDE * SIDE];
	struct pollfd crcs = { .events = POLLIN };

	ASSERT_EQ(0, write_text(TIME_LIMIT, "0"));
	crcs.fd = open_crcs();
	EXPECT_EQ(-ETIMEDOUT, stage_write_back(&self->stage, &self->target));
	EXPECT_EQ(-ETIMEDOUT, capture(self->stage.fd, pixels, sizeof(pixels)));
	EXPECT_EQ(0, poll(&crcs, 1, 50));

	ASSERT_EQ(0, write_text(TIME_LIMIT, "4000"));
	EXPECT_EQ(0, stage_write_back(&self->stage, &self->target));
	EXPECT_EQ(1, poll(&crcs, 1, 60000));
}

TEST_F(readback, crc_changes_at_the_frame_of_the_flip)
{
	drmModeModeInfo mode = tiny_mode(SIDE, SIDE);
	const struct image *images[] = { &self->front, &self->back };
	int crcs;

	/* At 50 Hz, the core's list of 128 CRCs outlasts a stall. */
	mode.htotal *= 20;
	ASSERT_EQ(0, drmModeSetCrtc(self->stage.fd, self->stage.crtc,
				    self->front.fb, 0, 0,
				    &self->stage.connector, 1, &mode));
	crcs = open_crcs();
	for (int i = 1; i <= 10; i++) {
		uint32_t flipped, frame;

		ASSERT_EQ(0, drmModePageFlip(self->stage.fd, self->stage.crtc,
					     images[i % 2]->fb,
					     DRM_MODE_PAGE_FLIP_EVENT, NULL));
		flipped = read_event(self->stage.fd).sequence;
		do {
			uint32_t crc = read_crc(crcs, &frame);

			ASSERT_EQ(crc_of(images[(i + (frame < flipped)) % 2]),
				  crc);
		} while (frame < flipped);
	}
}

TEST_F(readback, crc_follows_drawing_and_outlives_a_mode_set)
{
	int crcs = open_crcs();

	EXPECT_EQ(crc_of(&self->front), next_crc(self->stage.fd, crcs));
	self->front.bytes[self->front.offsets[0]]++;
	EXPECT_EQ(crc_of(&self->front), next_crc(self->stage.fd, crcs));

	self->scene.width++;
	ASSERT_EQ(0, stage_show(&self->stage, &self->scene));
	EXPECT_NE(crc_of(&self->front), next_crc(self->stage.fd, crcs));
}

TEST_F(readback, crc_needs_a_known_source_and_a_running_crtc)
{
	struct path control = debugfs_path("crtc-0/crc/control");

	EXPECT_EQ(-EINVAL, write_text(control.text, "other"));
	ASSERT_EQ(0, drmModeSetCrtc(self->stage.fd, self->stage.crtc, 0, 0, 0,
				    NULL, 0, NULL));
	EXPECT_EQ(-EIO, open_crcs());
}

TEST_F(readback, capture_gives_the_picture_to_root_alone)
{
	struct drm_gemgl_capture args = { .size = SIDE * SIDE * 4 - 1 };
	uint32_t pixels[SIDE * SIDE];
	int fd = open_client();

	EXPECT_EQ(-ENOSPC, call(fd, DRM_IOCTL_GEMGL_CAPTURE, &args));
	EXPECT_EQ(SIDE * SIDE, args.width * args.height);
	args.output = 1;
	EXPECT_EQ(-ENOENT, call(fd, DRM_IOCTL_GEMGL_CAPTURE, &args));
	args.flags = 1;
	EXPECT_EQ(-EINVAL, call(fd, DRM_IOCTL_GEMGL_CAPTURE, &args));
	EXPECT_EQ(-EFAULT, capture(fd, BAD_POINTER, sizeof(pixels)));

	ASSERT_EQ(0, capture(fd, pixels, sizeof(pixels)));
	EXPECT_EQ(crc_of(&self->front),
		  crc32(0, (const Bytef *)pixels, sizeof(pixels)));
	MUST(!setuid(65534));
	EXPECT_EQ(-EACCES, capture(fd, pixels, sizeof(pixels)));
}

/* A shareable object gets its pages when it is first mapped. */
TEST_F(readback, only_what_shows_is_read_and_only_on_demand)
{
	struct image large = { .format = self->front.format,
			       .width = 2048,
			       .height = 2048 };
	uint64_t before;

	large.fb = add_fb(self->stage.fd,
			  create(self->stage.fd, MIB(16), SHAREABLE).handle,
			  2048, 2048, DRM_FORMAT_XRGB8888);
	before = meminfo("Shmem:");
	scene_put(&self->scene, PRIMARY, &large);
	ASSERT_EQ(0, stage_show(&self->stage, &self->scene));
	scene_put(&self->scene, OVERLAY, &self->front);
	ASSERT_EQ(0, stage_show(&self->stage, &self->scene));
	ASSERT_EQ(0, stage_write_back(&self->stage, &self->target));
	EXPECT_LT(meminfo("Shmem:"), before + MIB(8));

	self->scene.layers[OVERLAY].alpha--;
	ASSERT_EQ(0, stage_show(&self->stage, &self->scene));
	ASSERT_EQ(0, stage_write_back(&self->stage, &self->target));
	EXPECT_GT(meminfo("Shmem:"), before + MIB(8));
}

TEST_HARNESS_MAIN
