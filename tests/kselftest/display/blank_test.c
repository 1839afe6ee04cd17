// SPDX-License-Identifier: MIT
/* Nothing of the last master is left on the blank screen. */
#include "../lib/fixture.h"
#include "../lib/readback.h"

#define PIXELS ((size_t)1024 * 768)

FIXTURE(blank)
{
	struct stage stage;
	/* The blank screen's, as the master finds it. */
	uint32_t fb;
};

FIXTURE_SETUP(blank)
{
	self->stage = stage_open(open_node("gemgl", PRIMARY_NODE), 0);
	self->fb = drmModeGetCrtc(self->stage.fd, self->stage.crtc)->buffer_id;
}

FIXTURE_TEARDOWN_PARENT(blank)
{
	EXPECT_TRUE(EVENTUALLY(module_users() == 0));
}

static bool screen_is_black(void)
{
	static uint32_t pixels[PIXELS];
	int fd = open_client();

	MUST(!capture(fd, pixels, sizeof(pixels)));
	close(fd);
	return pixels[0] == 0xff000000 &&
	       !memcmp(pixels, pixels + 1, sizeof(pixels) - 4);
}

static void commit_white_gamma(const struct stage *stage, int in_fence,
			       uint32_t flags)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	struct drm_color_lut table[256];
	uint32_t blob;

	memset(table, 0xff, sizeof(table));
	MUST(!drmModeCreatePropertyBlob(stage->fd, table, sizeof(table),
					&blob));
	add_property(request, stage->fd, stage->crtc, "GAMMA_LUT", blob);
	add_property(request, stage->fd, stage->planes[PRIMARY], "IN_FENCE_FD",
		     in_fence);
	MUST(!commit_request(stage->fd, request, flags));
}

TEST_F(blank, loses_what_was_drawn_into_it)
{
	struct drm_mode_create_dumb dumb = {
		.handle = drmModeGetFB(self->stage.fd, self->fb)->handle,
		.size = PAGE,
	};

	munmap(memset(map_dumb(self->stage.fd, &dumb), 0x55, PAGE), PAGE);
	ASSERT_FALSE(screen_is_black());
	close(self->stage.fd);
	EXPECT_TRUE(screen_is_black());
}

TEST_F(blank, cannot_be_drawn_into_through_an_old_dma_buf)
{
	int dma_buf = export_handle(
		self->stage.fd,
		drmModeGetFB2(self->stage.fd, self->fb)->handles[0]);

	close(self->stage.fd);
	memset(map(dma_buf, 0, PAGE), 0x55, PAGE);
	EXPECT_TRUE(screen_is_black());
}

TEST_F(blank, keeps_no_fence_that_would_hold_the_module)
{
	uint32_t handle = drmModeGetFB(self->stage.fd, self->fb)->handle;

	ASSERT_GT(attach_fence(self->stage.fd, handle, 0, 0), 0);
	close(self->stage.fd);
	EXPECT_EQ(0, module_users());
}

TEST_F(blank, comes_after_a_commit_that_is_pending)
{
	struct gate gate = make_gate(300);

	commit_white_gamma(&self->stage, gate.sync_file,
			   DRM_MODE_ATOMIC_NONBLOCK);
	close(self->stage.fd);
	ASSERT_EQ(1, fence_status(gate.sync_file));
	usleep(50000);
	EXPECT_TRUE(screen_is_black());
}

TEST_F(blank, comes_although_signals_interrupt_the_close)
{
	commit_white_gamma(&self->stage, -1, 0);
	commit_white_gamma(&self->stage, make_gate(300).sync_file,
			   DRM_MODE_ATOMIC_NONBLOCK);
	interrupt_every(30);
	close(self->stage.fd);
	interrupt_every(0);
	EXPECT_TRUE(screen_is_black());
}

TEST_F(blank, forgets_the_cursor_position_and_variable_refresh)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	struct stage *stage = &self->stage;

	add_property(request, stage->fd, stage->crtc, "VRR_ENABLED", 1);
	ASSERT_EQ(0, commit_request(stage->fd, request, 0));
	ASSERT_EQ(0, drmModeMoveCursor(stage->fd, stage->crtc, 5, 5));
	close(stage->fd);

	*stage = stage_open(open_node("gemgl", PRIMARY_NODE), 0);
	ASSERT_EQ(0, drmModeSetCursor(stage->fd, stage->crtc,
				      create_dumb(stage->fd, 8, 8, 32).handle,
				      8, 8));
	EXPECT_EQ(0,
		  property_value(stage->fd, stage->planes[CURSOR], "CRTC_X"));
	EXPECT_EQ(0, property_value(stage->fd, stage->crtc, "VRR_ENABLED"));
}

TEST_HARNESS_MAIN
