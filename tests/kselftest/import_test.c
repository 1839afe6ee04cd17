// SPDX-License-Identifier: MIT
/* Other drivers' dma-bufs. Debian's 6.1 has no udmabuf: use -V udmabuf there. */
#include <linux/udmabuf.h>

#include "lib/fixture.h"
#include "lib/kms.h"

#define SIDE 256
#define SIZE (SIDE * SIDE * 4)

static int export_from_vgem(void)
{
	int vgem = open_other_driver("vgem");
	int dma_buf =
		export_handle(vgem, create_dumb(vgem, SIDE, SIDE, 32).handle);

	close(vgem);
	return dma_buf;
}

static int export_from_udmabuf(void)
{
	struct udmabuf_create args = {
		.memfd = memfd_create("pages", MFD_ALLOW_SEALING),
		.size = SIZE,
	};

	MUST(!ftruncate(args.memfd, SIZE));
	MUST(!fcntl(args.memfd, F_ADD_SEALS, F_SEAL_SHRINK));
	return ioctl(open("/dev/udmabuf", O_RDWR), UDMABUF_CREATE, &args);
}

FIXTURE(import)
{
	int fd;
	int dma_buf;
	int handle;
};

FIXTURE_VARIANT(import)
{
	int (*export)(void);
};

FIXTURE_VARIANT_ADD(import, vgem){ export_from_vgem };
FIXTURE_VARIANT_ADD(import, udmabuf){ export_from_udmabuf };

FIXTURE_SETUP(import)
{
	self->fd = open_node("gemgl", PRIMARY_NODE);
	self->dma_buf = variant->export();
	ASSERT_GE(self->dma_buf, 0);
	ASSERT_EQ(0, set_limit(self->fd, 100));
	self->handle = import_dma_buf(self->fd, self->dma_buf);
	ASSERT_GT(self->handle, 0);
}

FIXTURE_TEARDOWN(import)
{
	EXPECT_EQ(0, gem_close(self->fd, self->handle));
	EXPECT_EQ(0, fdinfo(self->fd, "drm-shared-memory"));
}

TEST_F(import, is_shared_and_takes_no_vram)
{
	EXPECT_EQ(self->handle, import_dma_buf(self->fd, self->dma_buf));
	EXPECT_HOLDS(self->fd, 1, SIZE);
	EXPECT_EQ(SIZE, fdinfo(self->fd, "drm-shared-memory"));
	EXPECT_EQ(0, vram_used());
	EXPECT_EQ(SIZE, query(self->fd).client_foreign_bytes);
	EXPECT_EQ(0, try_create(self->fd, 100, 0));
}

TEST_F(import, is_mapped_through_its_dma_buf)
{
	struct drm_gemgl_mmap_offset args = { .handle = self->handle };
	uint8_t *bytes = map(self->dma_buf, 0, SIZE);

	memset(bytes, 6, SIZE);
	munmap(bytes, SIZE);
	close(self->dma_buf);

	EXPECT_EQ(-EINVAL, call(self->fd, DRM_IOCTL_GEMGL_MMAP_OFFSET, &args));
	bytes = map(export_handle(self->fd, self->handle), 0, SIZE);
	EXPECT_TRUE(all_bytes_are(bytes, SIZE, 6));
}

TEST_F(import, can_be_shown)
{
	struct output output = find_output(self->fd);
	int fb =
		add_fb(self->fd, self->handle, SIDE, SIDE, DRM_FORMAT_ARGB8888);

	ASSERT_GT(fb, 0);
	EXPECT_EQ(0, show_plane(&output, output.cursor, fb, 0, 0, SIDE, SIDE));
}

TEST_HARNESS_MAIN
