// SPDX-License-Identifier: MIT
/* Fences that a client holds back. */
#include <linux/dma-buf.h>
#include <poll.h>

#include "../lib/fixture.h"
#include "../lib/kms.h"

#define WRITE DRM_GEMGL_FENCE_WRITE

FIXTURE(fence)
{
	int fd;
	uint32_t handle;
	int dma_buf;
};

FIXTURE_SETUP(fence)
{
	self->fd = open_client();
	self->handle = create(self->fd, PAGE, SHAREABLE).handle;
	self->dma_buf = export_handle(self->fd, self->handle);
}

FIXTURE_TEARDOWN_PARENT(fence)
{
	EXPECT_TRUE(EVENTUALLY(vram_used() == 0));
}

static int ready(int fd, int timeout_ms)
{
	struct pollfd wait = { .fd = fd, .events = POLLIN | POLLOUT };

	MUST(poll(&wait, 1, timeout_ms) >= 0);
	return wait.revents;
}

TEST_F(fence, writer_holds_back_everyone)
{
	int id = attach_fence(self->fd, self->handle, WRITE, 0);

	ASSERT_GT(id, 0);
	EXPECT_EQ(0, ready(self->dma_buf, 20));
	EXPECT_EQ(-EBUSY, attach_fence(self->fd, self->handle, 0, 0));
	EXPECT_EQ(-ENOENT, signal_fence(open_client(), id));
	EXPECT_EQ(0, signal_fence(self->fd, id));
	EXPECT_EQ(POLLIN | POLLOUT, ready(self->dma_buf, 0));
	EXPECT_EQ(-ENOENT, signal_fence(self->fd, id));
}

TEST_F(fence, readers_hold_back_writers)
{
	int first = attach_fence(self->fd, self->handle, 0, 0);
	int second = attach_fence(self->fd, self->handle, 0, 0);

	EXPECT_EQ(-EBUSY, attach_fence(self->fd, self->handle, WRITE, 0));
	EXPECT_EQ(0, signal_fence(self->fd, second));
	EXPECT_EQ(POLLIN, ready(self->dma_buf, 0));
	EXPECT_EQ(0, signal_fence(self->fd, first));
	EXPECT_EQ(POLLIN | POLLOUT, ready(self->dma_buf, 0));
}

TEST_F(fence, signals_by_itself_in_time)
{
	double start = seconds();
	int id = attach_fence(self->fd, self->handle, WRITE, 30);

	EXPECT_NE(0, ready(self->dma_buf, 60000));
	EXPECT_TRUE(seconds() - start >= 0.03);
	EXPECT_EQ(-ETIMEDOUT, signal_fence(self->fd, id));
	EXPECT_EQ(-ENOENT, signal_fence(self->fd, id));
}

TEST_F(fence, signals_when_its_client_closes)
{
	struct dma_buf_export_sync_file sync = { .flags = DMA_BUF_SYNC_READ };

	ASSERT_GT(attach_fence(self->fd, self->handle, WRITE, 0), 0);
	ASSERT_EQ(0,
		  call(self->dma_buf, DMA_BUF_IOCTL_EXPORT_SYNC_FILE, &sync));
	close(self->dma_buf);
	ASSERT_EQ(0, gem_close(self->fd, self->handle));
	EXPECT_EQ(0, ready(sync.fd, 0));
	close(self->fd);
	EXPECT_EQ(POLLIN, ready(sync.fd, 0));
	EXPECT_EQ(-EWOULDBLOCK, unload());
}

TEST_F(fence, refuses_bad_arguments)
{
	struct drm_gemgl_fence_signal flagged = { .fence = 1, .flags = 1 };

	EXPECT_EQ(-ENOENT, attach_fence(self->fd, 99, 0, 0));
	EXPECT_EQ(-EINVAL, attach_fence(self->fd, self->handle, 2, 0));
	EXPECT_EQ(-EINVAL, attach_fence(self->fd, self->handle, 0,
					DRM_GEMGL_FENCE_MAX_MS + 1));
	EXPECT_EQ(-EINVAL,
		  attach_fence(self->fd, create(self->fd, 1, 0).handle, 0, 0));
	EXPECT_EQ(-EINVAL,
		  attach_fence(self->fd, create(self->fd, 1, CHARGE).handle, 0,
			       0));
	EXPECT_EQ(-EINVAL,
		  call(self->fd, DRM_IOCTL_GEMGL_FENCE_SIGNAL, &flagged));
	EXPECT_EQ(POLLIN | POLLOUT, ready(self->dma_buf, 0));
}

TEST_F(fence, ids_are_limited)
{
	for (int i = 1; i <= DRM_GEMGL_MAX_FENCES; i++)
		ASSERT_EQ(i, attach_fence(self->fd, self->handle, 0, 1));
	EXPECT_EQ(-ENOSPC, attach_fence(self->fd, self->handle, 0, 1));
	signal_fence(self->fd, 7);
	EXPECT_EQ(7, attach_fence(self->fd, self->handle, 0, 1));
}

TEST_F(fence, flip_waits_for_a_writer)
{
	int fd = open_node("gemgl", PRIMARY_NODE);
	struct output output = find_output(fd);
	struct picture front = create_picture(fd, 16, 16, DRM_FORMAT_XRGB8888);
	int back = add_fb(fd, import_dma_buf(fd, self->dma_buf), 16, 16,
			  DRM_FORMAT_XRGB8888);
	drmModeModeInfo mode = tiny_mode(16, 16);
	int id;

	ASSERT_EQ(0, set_mode(&output, &mode, front.fb));
	id = attach_fence(self->fd, self->handle, WRITE, 0);
	ASSERT_EQ(0, drmModePageFlip(fd, output.crtc, back,
				     DRM_MODE_PAGE_FLIP_EVENT, NULL));
	EXPECT_EQ(0, ready(fd, 100) & POLLIN);
	EXPECT_EQ(0, signal_fence(self->fd, id));
	EXPECT_EQ(DRM_EVENT_FLIP_COMPLETE, read_event(fd).base.type);
}

TEST_HARNESS_MAIN
