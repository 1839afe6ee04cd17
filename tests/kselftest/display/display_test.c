// SPDX-License-Identifier: MIT
/* The display. The module must have been loaded with display=1. */
#include <poll.h>

#include "../lib/fixture.h"
#include "../lib/kms.h"

FIXTURE(display)
{
	int fd;
	struct output output;
	struct picture front;
	struct picture back;
};

FIXTURE_SETUP(display)
{
	self->fd = open_node("gemgl", PRIMARY_NODE);
	self->output = find_output(self->fd);
	self->front = create_picture(self->fd, 1024, 768, DRM_FORMAT_XRGB8888);
	self->back = create_picture(self->fd, 1024, 768, DRM_FORMAT_XRGB8888);
	ASSERT_EQ(0, set_mode(&self->output, &self->output.preferred,
			      self->front.fb));
}

FIXTURE_TEARDOWN_PARENT(display)
{
	EXPECT_TRUE(EVENTUALLY(vram_used() == 0));
}

static int wait_vblank(int fd, uint32_t frames, drmVBlankReply *reply)
{
	drmVBlank vblank = { .request = { .type = DRM_VBLANK_RELATIVE,
					  .sequence = frames } };
	int ret = call(fd, DRM_IOCTL_WAIT_VBLANK, &vblank);

	if (reply)
		*reply = vblank.reply;
	return ret;
}

static int commit_property(int fd, uint32_t object, const char *name,
			   uint64_t value, uint32_t flags)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	int ret;

	drmModeAtomicAddProperty(request, object, property_id(fd, object, name),
				 value);
	ret = drmModeAtomicCommit(fd, request, flags, NULL);
	drmModeAtomicFree(request);
	return ret;
}

static int64_t microseconds(struct drm_event_vblank event)
{
	return event.tv_sec * 1000000ll + event.tv_usec;
}

TEST_F(display, output_is_connected_with_the_usual_modes)
{
	drmModeConnector *connector =
		drmModeGetConnector(self->fd, self->output.connector);

	EXPECT_EQ(DRM_MODE_CONNECTED, connector->connection);
	EXPECT_STREQ("1024x768", connector->modes[0].name);
	EXPECT_EQ(60, connector->modes[0].vrefresh);
	for (int i = 0; i < connector->count_modes; i++)
		EXPECT_EQ(i == 0, !!(connector->modes[i].type &
				     DRM_MODE_TYPE_PREFERRED));
	EXPECT_EQ(480, find_mode(&self->output, "640x480").vdisplay);
	EXPECT_EQ(1080, find_mode(&self->output, "1920x1080").vdisplay);
}

/* Timestamps follow the mode's clock exactly, however late the test runs. */
TEST_F(display, flips_come_at_the_rate_of_the_mode)
{
	drmModeModeInfo modes[] = { self->output.preferred,
				    find_mode(&self->output, "800x600") };

	modes[1].clock *= 2;
	for (size_t m = 0; m < ARRAY_SIZE(modes); m++) {
		double frame_us = 1000.0 * modes[m].htotal * modes[m].vtotal /
				  modes[m].clock;
		struct drm_event_vblank last = {};

		ASSERT_EQ(0,
			  set_mode(&self->output, &modes[m], self->front.fb));
		for (uintptr_t i = 0; i < 10; i++) {
			double asked = seconds() * 1e6 - 1;
			struct drm_event_vblank event;
			int64_t expected;

			ASSERT_EQ(0,
				  drmModePageFlip(self->fd, self->output.crtc,
						  i % 2 ? self->front.fb :
							  self->back.fb,
						  DRM_MODE_PAGE_FLIP_EVENT,
						  (void *)i));
			event = read_event(self->fd);
			EXPECT_EQ(DRM_EVENT_FLIP_COMPLETE, event.base.type);
			EXPECT_EQ(i, event.user_data);
			EXPECT_EQ(self->output.crtc, event.crtc_id);
			EXPECT_TRUE(asked <= microseconds(event) &&
				    microseconds(event) <= seconds() * 1e6);

			expected = (event.sequence - last.sequence) * frame_us;
			EXPECT_GT(event.sequence, last.sequence);
			EXPECT_TRUE(!i ||
				    llabs(microseconds(event) -
					  microseconds(last) - expected) <= 2);
			last = event;
		}
	}
}

/* The core switches vblanks off when nobody has waited for one for a while. */
TEST_F(display, frames_keep_their_step_while_nobody_waits)
{
	const char *delay = "/sys/module/drm/parameters/vblankoffdelay";
	drmModeModeInfo mode = tiny_mode(100, 100);
	drmVBlankReply first, last;
	char *usual = read_text(delay);

	mode.clock /= 10;
	ASSERT_EQ(0, write_text(delay, "1"));
	EXPECT_EQ(0, set_mode(&self->output, &mode, self->front.fb));
	EXPECT_EQ(0, wait_vblank(self->fd, 1, &first));
	for (int i = 0; i < 3; i++) {
		usleep(53000);
		EXPECT_EQ(0, wait_vblank(self->fd, 1, &last));
		EXPECT_EQ((last.sequence - first.sequence) * 10000ll,
			  (last.tval_sec - first.tval_sec) * 1000000ll +
				  last.tval_usec - first.tval_usec);
	}
	ASSERT_EQ(0, write_text(delay, usual));
}

TEST_F(display, vblanks_stop_while_the_crtc_is_off)
{
	drmVBlank pending = { .request = { .type = DRM_VBLANK_RELATIVE |
						   DRM_VBLANK_EVENT,
					   .sequence = 100000 } };
	drmVBlankReply before, after;

	ASSERT_EQ(0, wait_vblank(self->fd, 0, &before));
	ASSERT_EQ(0, call(self->fd, DRM_IOCTL_WAIT_VBLANK, &pending));

	ASSERT_EQ(0, commit_property(self->fd, self->output.crtc, "ACTIVE", 0,
				     DRM_MODE_ATOMIC_ALLOW_MODESET |
					     DRM_MODE_PAGE_FLIP_EVENT));
	EXPECT_EQ(DRM_EVENT_VBLANK, read_event(self->fd).base.type);
	EXPECT_EQ(DRM_EVENT_FLIP_COMPLETE, read_event(self->fd).base.type);
	EXPECT_EQ(-EINVAL, wait_vblank(self->fd, 1, NULL));

	ASSERT_EQ(0, commit_property(self->fd, self->output.crtc, "ACTIVE", 1,
				     DRM_MODE_ATOMIC_ALLOW_MODESET));
	ASSERT_EQ(0, wait_vblank(self->fd, 3, &after));
	EXPECT_GE(after.sequence, before.sequence + 3);
}

TEST_F(display, atomic_commit_flips_and_tests)
{
	uint32_t plane = self->output.primary;

	EXPECT_EQ(0, commit_property(self->fd, plane, "FB_ID", self->back.fb,
				     DRM_MODE_ATOMIC_TEST_ONLY));
	EXPECT_EQ(self->front.fb, property_value(self->fd, plane, "FB_ID"));

	ASSERT_EQ(0, commit_property(self->fd, plane, "FB_ID", self->back.fb,
				     DRM_MODE_ATOMIC_NONBLOCK |
					     DRM_MODE_PAGE_FLIP_EVENT));
	EXPECT_EQ(DRM_EVENT_FLIP_COMPLETE, read_event(self->fd).base.type);
	EXPECT_EQ(self->back.fb, property_value(self->fd, plane, "FB_ID"));
}

TEST_F(display, out_fence_signals)
{
	struct pollfd fence = { .fd = -1, .events = POLLIN };

	ASSERT_EQ(0, commit_property(self->fd, self->output.crtc,
				     "OUT_FENCE_PTR", (uintptr_t)&fence.fd,
				     DRM_MODE_ATOMIC_NONBLOCK));
	EXPECT_EQ(1, poll(&fence, 1, 60000));
}

TEST_F(display, planes_scale_up_to_256_times)
{
	uint32_t plane = self->output.primary;

	EXPECT_EQ(0, commit_property(self->fd, plane, "CRTC_W", 4, 0));
	EXPECT_EQ(-ERANGE, commit_property(self->fd, plane, "CRTC_W", 3, 0));
	EXPECT_EQ(0, commit_property(self->fd, plane, "CRTC_W", 1024 << 8, 0));
	EXPECT_EQ(-ERANGE,
		  commit_property(self->fd, plane, "SRC_W", 1000 << 16, 0));
}

TEST_F(display, gamma_table_has_one_size)
{
	struct drm_color_lut table[255] = {};
	uint32_t blob;

	EXPECT_EQ(256, property_value(self->fd, self->output.crtc,
				      "GAMMA_LUT_SIZE"));
	ASSERT_EQ(0, drmModeCreatePropertyBlob(self->fd, table, sizeof(table),
					       &blob));
	EXPECT_EQ(-EINVAL, commit_property(self->fd, self->output.crtc,
					   "GAMMA_LUT", blob, 0));
}

TEST_F(display, cursor_moves_and_may_exceed_its_advertised_size)
{
	struct picture large =
		create_picture(self->fd, 513, 513, DRM_FORMAT_ARGB8888);
	uint32_t crtc = self->output.crtc, cursor = self->output.cursor;
	uint64_t width;

	ASSERT_EQ(0, drmGetCap(self->fd, DRM_CAP_CURSOR_WIDTH, &width));
	EXPECT_EQ(512, width);
	EXPECT_EQ(0, drmModeSetCursor(self->fd, crtc, large.dumb.handle, 513,
				      513));

	ASSERT_EQ(0,
		  drmModeSetCursor(self->fd, crtc, large.dumb.handle, 64, 64));
	ASSERT_EQ(0, drmModeMoveCursor(self->fd, crtc, -10, 700));
	EXPECT_EQ(-10, (int32_t)property_value(self->fd, cursor, "CRTC_X"));
	EXPECT_EQ(700, property_value(self->fd, cursor, "CRTC_Y"));
	ASSERT_EQ(0, drmModeSetCursor(self->fd, crtc, 0, 0, 0));
	EXPECT_EQ(0, property_value(self->fd, cursor, "FB_ID"));
}

TEST_F(display, absurd_modes_are_refused)
{
	drmModeModeInfo modes[4];

	for (size_t i = 0; i < ARRAY_SIZE(modes); i++)
		modes[i] = self->output.preferred;
	modes[0].clock = 1;
	modes[1].clock = INT32_MAX;
	modes[2].flags |= DRM_MODE_FLAG_INTERLACE;
	modes[3].vscan = 1000;

	for (size_t i = 0; i < ARRAY_SIZE(modes); i++)
		EXPECT_EQ(-EINVAL,
			  set_mode(&self->output, &modes[i], self->front.fb));
	EXPECT_EQ(0, wait_vblank(self->fd, 1, NULL));
}

static drmModeModeInfo retimed(drmModeModeInfo mode, uint16_t htotal,
			       uint16_t vtotal, uint32_t clock)
{
	mode.htotal = htotal;
	mode.vtotal = vtotal;
	mode.clock = clock;
	return mode;
}

TEST_F(display, frame_duration_does_not_overflow)
{
	drmModeModeInfo base = self->output.preferred;
	/* About 2 Hz. By the core's arithmetic the first two take 0 and 5 ns. */
	drmModeModeInfo bad[] = {
		retimed(base, 65385, 33269, 4324747),
		retimed(base, 65035, 57436, 4294837),
		retimed(base, 65535, 32769, 4294967),
		retimed(base, 65535, 65535, INT32_MAX),
	};
	/* The most pixels that a frame can have, at 1000 Hz. */
	drmModeModeInfo largest = retimed(base, 65535, 32768, 65535 * 32768);
	drmVBlankReply first, last;

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		ASSERT_EQ(-EINVAL,
			  set_mode(&self->output, &bad[i], self->front.fb));

	ASSERT_EQ(0, set_mode(&self->output, &largest, self->front.fb));
	ASSERT_EQ(0, wait_vblank(self->fd, 1, &first));
	ASSERT_EQ(0, wait_vblank(self->fd, 5, &last));
	EXPECT_EQ((last.sequence - first.sequence) * 1000ll,
		  (last.tval_sec - first.tval_sec) * 1000000ll +
			  last.tval_usec - first.tval_usec);
	largest.clock++;
	EXPECT_EQ(-EINVAL, set_mode(&self->output, &largest, self->front.fb));
}

TEST_F(display, private_object_is_not_a_framebuffer_or_a_cursor)
{
	uint32_t handle = create(self->fd, 64 * 64 * 4, OWN_PAGES).handle;

	EXPECT_EQ(-EINVAL,
		  add_fb(self->fd, handle, 64, 64, DRM_FORMAT_ARGB8888));
	EXPECT_EQ(-EINVAL, drmModeSetCursor(self->fd, self->output.crtc, handle,
					    64, 64));
	EXPECT_EQ(0, gem_close(self->fd, handle));
}

/* Another process watches the id that a framebuffer would get. */
TEST_F(display, refused_framebuffer_is_never_seen)
{
	uint32_t handle = create(self->fd, 64 * 64 * 4, 0).handle;
	int id = add_fb(self->fd, self->back.dumb.handle, 64, 64,
			DRM_FORMAT_XRGB8888);
	int seen = 0, status;
	pid_t child;

	ASSERT_EQ(0, drmModeRmFB(self->fd, id));
	child = fork();
	if (!child) {
		for (uint32_t i = scaled(20000); i; i--)
			MUST(add_fb(self->fd, handle, 64, 64,
				    DRM_FORMAT_XRGB8888) == -EINVAL);
		_exit(0);
	}
	while (!waitpid(child, &status, WNOHANG)) {
		struct drm_mode_fb_cmd args = { .fb_id = id };

		seen += call(self->fd, DRM_IOCTL_MODE_GETFB, &args) != -ENOENT;
	}
	EXPECT_EQ(0, status);
	EXPECT_EQ(0, seen);
}

TEST_F(display, framebuffer_must_fit_and_have_a_known_format)
{
	uint32_t handle = self->back.dumb.handle;

	EXPECT_EQ(-EINVAL,
		  add_fb(self->fd, handle, 1024, 769, DRM_FORMAT_XRGB8888));
	EXPECT_EQ(-EINVAL, add_fb(self->fd, handle, 64, 64, DRM_FORMAT_YUYV));
	EXPECT_EQ(-ENOENT, add_fb(self->fd, 999, 64, 64, DRM_FORMAT_XRGB8888));
}

TEST_F(display, framebuffer_holds_the_vram)
{
	uint64_t before = vram_used();
	uint32_t handle = create(self->fd, KIB(16), SHAREABLE).handle;
	int fb = add_fb(self->fd, handle, 64, 64, DRM_FORMAT_XRGB8888);

	ASSERT_EQ(0, gem_close(self->fd, handle));
	EXPECT_EQ(before + KIB(16), vram_used());
	ASSERT_EQ(0, drmModeRmFB(self->fd, fb));
	EXPECT_EQ(before, vram_used());
}

TEST_F(display, blank_screen_returns_after_the_last_close)
{
	int fd;

	ASSERT_EQ(0, set_mode(&self->output, NULL, 0));
	close(open_node("gemgl", PRIMARY_NODE));
	EXPECT_EQ(-EINVAL, wait_vblank(self->fd, 1, NULL));

	munmap(self->front.pixels, self->front.dumb.size);
	munmap(self->back.pixels, self->back.dumb.size);
	close(self->fd);

	fd = open_node("gemgl", PRIMARY_NODE);
	EXPECT_EQ(0, wait_vblank(fd, 1, NULL));
	EXPECT_EQ(1024, drmModeGetCrtc(fd, self->output.crtc)->mode.hdisplay);
	EXPECT_NE(0, drmModeGetCrtc(fd, self->output.crtc)->buffer_id);
	EXPECT_EQ(0, vram_used());
}

TEST(blank_screen_has_no_gamma_table)
{
	int fd = open_node("gemgl", PRIMARY_NODE);
	uint32_t crtc = find_output(fd).crtc;
	uint16_t ramp[256] = {};

	ASSERT_EQ(0, drmModeCrtcSetGamma(fd, crtc, 256, ramp, ramp, ramp));
	ASSERT_NE(0, property_value(fd, crtc, "GAMMA_LUT"));
	close(fd);

	fd = open_node("gemgl", PRIMARY_NODE);
	find_output(fd);
	EXPECT_EQ(0, property_value(fd, crtc, "GAMMA_LUT"));
	ASSERT_EQ(0, drmModeCrtcGetGamma(fd, crtc, 256, ramp, ramp, ramp));
	EXPECT_EQ(0x8000, ramp[128]);
}

static _Noreturn void switch_off_and_on_again(const char *node, uint32_t crtc)
{
	for (uint32_t i = scaled(60); i; i--) {
		int fd = open(node, O_RDWR);
		struct drm_mode_crtc state = { .crtc_id = crtc };

		/* This is refused while the other process is master. */
		if (!drmModeSetCrtc(fd, crtc, 0, 0, 0, NULL, 0, NULL)) {
			MUST(!drmDropMaster(fd));
			usleep(i % 4 * 1000);
			MUST(!call(fd, DRM_IOCTL_MODE_GETCRTC, &state));
			MUST(!state.mode_valid);
		}
		close(fd);
		usleep(i % 7 * 300);
	}
	_exit(0);
}

/* One's last close meets the other's open. Neither ever switches the display on. */
TEST(blank_screen_never_takes_a_display_that_is_open)
{
	struct path node = node_path("gemgl", PRIMARY_NODE);
	int fd = open(node.text, O_RDWR);
	uint32_t crtc = find_output(fd).crtc;
	pid_t children[2];

	close(fd);
	for (size_t i = 0; i < ARRAY_SIZE(children); i++) {
		children[i] = fork();
		if (!children[i])
			switch_off_and_on_again(node.text, crtc);
	}
	for (size_t i = 0; i < ARRAY_SIZE(children); i++)
		EXPECT_EQ(0, wait_for(children[i]));
	EXPECT_TRUE(drmModeGetCrtc(open(node.text, O_RDWR), crtc)->mode_valid);
}

TEST_F(display, render_node_cannot_set_modes)
{
	struct drm_mode_card_res resources = {};

	EXPECT_EQ(-EACCES,
		  call(open_client(), DRM_IOCTL_MODE_GETRESOURCES, &resources));
}

TEST_HARNESS_MAIN
