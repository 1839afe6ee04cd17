// SPDX-License-Identifier: MIT
/* No buffer's fences, and no signal, keep a commit's own fences from signalling. */
#include <linux/dma-buf.h>

#include "../lib/fixture.h"
#include "../lib/readback.h"

#define SIDE 32
#define SIZE (4 * (size_t)SIDE * SIDE)

struct shared {
	struct image image;
	int dma_buf;
};

FIXTURE(signalling)
{
	struct stage stage;
	struct scene scene;
	struct shared source, target;
	struct out_fences fences;
};

FIXTURE_VARIANT(signalling)
{
	bool foreign;
};

FIXTURE_VARIANT_ADD(signalling, own){ false };
FIXTURE_VARIANT_ADD(signalling, vgem){ true };

static struct shared make_shared(int fd, bool foreign, uint8_t value)
{
	struct shared shared = {
		.image = { .format = format_of(DRM_FORMAT_XRGB8888),
			   .width = SIDE,
			   .height = SIDE },
		.dma_buf =
			foreign ?
				vgem_dma_buf(SIZE) :
				export_handle(
					fd, create(fd, SIZE, SHAREABLE).handle),
	};
	struct image *image = &shared.image;

	image->handle = import_dma_buf(fd, shared.dma_buf);
	image->fb = add_fb(fd, image->handle, SIDE, SIDE, DRM_FORMAT_XRGB8888);
	image->bytes = memset(map(shared.dma_buf, 0, SIZE), value, SIZE);
	return shared;
}

FIXTURE_SETUP(signalling)
{
	int fd = open_node("gemgl", PRIMARY_NODE);

	self->stage = stage_open(fd, 0);
	self->stage.refresh = 100;
	self->scene = (struct scene){ .width = SIDE, .height = SIDE };
	self->source = make_shared(fd, variant->foreign, 1);
	self->target = make_shared(fd, variant->foreign, 2);
	scene_put(&self->scene, PRIMARY, &self->source.image);
	ASSERT_EQ(0, stage_show(&self->stage, &self->scene));
}

FIXTURE_TEARDOWN_PARENT(signalling)
{
	EXPECT_TRUE(EVENTUALLY(module_users() == 0));
}

static bool was_written_back(FIXTURE_DATA(signalling) * self)
{
	return fence_status(self->fences.writeback) == 1 &&
	       fence_status(self->fences.crtc) == 1 &&
	       crc_of(&self->source.image) == crc_of(&self->target.image);
}

/* Signalling it gives -ETIMEDOUT if anything has waited it out. */
static int hold(FIXTURE_DATA(signalling) * self, const struct shared *shared)
{
	int id = attach_fence(self->stage.fd, shared->image.handle,
			      DRM_GEMGL_FENCE_WRITE, 0);

	MUST(id > 0);
	return id;
}

/* As a recorder does, for readers that sync implicitly. */
TEST_F(signalling, buffers_may_carry_the_fences_of_their_commit)
{
	const int dma_bufs[] = { self->target.dma_buf, self->source.dma_buf };

	for (int i = 0; i < 4; i++) {
		struct dma_buf_import_sync_file sync = {
			.flags = DMA_BUF_SYNC_WRITE
		};
		struct gate gate = make_gate(0);

		memset(self->target.image.bytes, 2, SIZE);
		ASSERT_EQ(0, commit_with_fences(
				     &self->stage, self->target.image.fb,
				     gate.sync_file, DRM_MODE_ATOMIC_NONBLOCK,
				     &self->fences));
		sync.fd = i / 2 ? self->fences.crtc : self->fences.writeback;
		ASSERT_EQ(0, call(dma_bufs[i % 2],
				  DMA_BUF_IOCTL_IMPORT_SYNC_FILE, &sync));
		close(gate.client);
		ASSERT_TRUE(was_written_back(self));
	}
}

TEST_F(signalling, writeback_waits_for_no_fence_on_its_buffers)
{
	int on_source = hold(self, &self->source);
	int on_target = hold(self, &self->target);

	ASSERT_EQ(0,
		  commit_with_fences(&self->stage, self->target.image.fb, -1,
				     DRM_MODE_ATOMIC_NONBLOCK, &self->fences));
	EXPECT_TRUE(was_written_back(self));
	EXPECT_EQ(0, signal_fence(self->stage.fd, on_source));
	EXPECT_EQ(0, signal_fence(self->stage.fd, on_target));
}

/* libdrm repeats a commit that fails with EINTR. */
TEST_F(signalling, signals_lose_no_writeback)
{
	struct gate gate = make_gate(200);

	hold(self, &self->target);
	interrupt_every(30);
	ASSERT_EQ(0, commit_with_fences(&self->stage, self->target.image.fb,
					gate.sync_file, 0, &self->fences));
	interrupt_every(0);
	EXPECT_TRUE(was_written_back(self));
}

TEST_F(signalling, fence_on_what_shows_holds_up_no_crc_or_flip)
{
	int crcs = open_crcs(), id = hold(self, &self->source);

	EXPECT_EQ(crc_of(&self->source.image), next_crc(self->stage.fd, crcs));
	scene_put(&self->scene, PRIMARY, &self->target.image);
	ASSERT_EQ(0, stage_show(&self->stage, &self->scene));
	EXPECT_EQ(0, signal_fence(self->stage.fd, id));
}

TEST_F(signalling, fence_on_what_shows_holds_up_no_capture)
{
	int id = hold(self, &self->source);
	uint32_t pixels[SIDE * SIDE];

	EXPECT_EQ(0, capture(self->stage.fd, pixels, sizeof(pixels)));
	EXPECT_EQ(0xff010101, pixels[0]);
	EXPECT_EQ(0, signal_fence(self->stage.fd, id));
}

/* The helpers warn of such a fence, which fails the run. */
TEST(plane_that_is_off_ignores_its_in_fence)
{
	struct stage stage = stage_open(open_node("gemgl", PRIMARY_NODE), 0);
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	struct gate gate = make_gate(0);

	add_property(request, stage.fd, stage.planes[OVERLAY], "IN_FENCE_FD",
		     gate.sync_file);
	EXPECT_EQ(0, commit_request(stage.fd, request, 0));
	EXPECT_EQ(0, signal_fence(gate.client, 1));
}

TEST_HARNESS_MAIN
