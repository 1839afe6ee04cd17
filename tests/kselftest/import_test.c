// SPDX-License-Identifier: MIT
/* Other drivers' dma-bufs. Debian's 6.1 has no udmabuf: use -V udmabuf there. */
#include "lib/fixture.h"
#include "lib/kms.h"

#define SIDE 256
#define SIZE (SIDE * SIDE * 4)

FIXTURE(import)
{
	int fd;
	int dma_buf;
	int handle;
};

FIXTURE_VARIANT(import)
{
	int (*export)(size_t size);
};

FIXTURE_VARIANT_ADD(import, vgem){ vgem_dma_buf };
FIXTURE_VARIANT_ADD(import, udmabuf){ udmabuf_dma_buf };

FIXTURE_SETUP(import)
{
	self->fd = open_node("gemgl", PRIMARY_NODE);
	self->dma_buf = variant->export(SIZE);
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

/* Mesa does this for a compositor that draws from a client's buffer. */
TEST_F(import, is_mapped_as_a_dumb_buffer)
{
	int other = open_client();
	struct drm_mode_map_dumb args = { .handle = self->handle };
	struct drm_mode_create_dumb dumb = {
		.handle = import_dma_buf(other, self->dma_buf), .size = SIZE
	};
	uint8_t *bytes = map_dumb(other, &dumb);

	ASSERT_EQ(0, gem_close(other, dumb.handle));
	memset(bytes, 6, SIZE);
	EXPECT_TRUE(all_bytes_are(map(self->dma_buf, 0, SIZE), SIZE, 6));

	ASSERT_EQ(0, call(self->fd, DRM_IOCTL_MODE_MAP_DUMB, &args));
	EXPECT_TRUE(all_bytes_are(map(self->fd, args.offset, SIZE), SIZE, 6));
	EXPECT_EQ(-EINVAL, try_map(other, args.offset, SIZE, MAP_SHARED));
	EXPECT_EQ(-EINVAL, try_map(self->fd, args.offset, SIZE, MAP_PRIVATE));
	EXPECT_EQ(-EINVAL,
		  try_map(self->fd, args.offset, SIZE + PAGE, MAP_SHARED));
}

TEST(read_only_import_stays_read_only)
{
	int fd = open_client(), vgem = open_other_driver("vgem");
	struct drm_prime_handle prime = {
		.handle = create_dumb(vgem, SIDE, SIDE, 32).handle
	};
	struct drm_mode_map_dumb args = { 0 };
	uint8_t *bytes;

	ASSERT_EQ(0, call(vgem, DRM_IOCTL_PRIME_HANDLE_TO_FD, &prime));
	args.handle = import_dma_buf(fd, prime.fd);
	ASSERT_EQ(0, call(fd, DRM_IOCTL_MODE_MAP_DUMB, &args));
	EXPECT_EQ(-EACCES, try_map(fd, args.offset, SIZE, MAP_SHARED));

	bytes = mmap(NULL, SIZE, PROT_READ, MAP_SHARED, fd, args.offset);
	ASSERT_NE(MAP_FAILED, bytes);
	EXPECT_TRUE(all_bytes_are(bytes, SIZE, 0));
	EXPECT_EQ(-1, mprotect(bytes, SIZE, PROT_READ | PROT_WRITE));
}

TEST_F(import, is_counted_once_in_each_client)
{
	int other = open_node("gemgl", PRIMARY_NODE);
	int name = flink(self->fd, self->handle);
	int first = open_flink(other, name), second = open_flink(other, name);

	EXPECT_HOLDS(other, 2, SIZE);
	ASSERT_EQ(0, gem_close(other, first));
	EXPECT_EQ(SIZE, fdinfo(other, "drm-shared-memory"));
	ASSERT_EQ(0, gem_close(other, second));
	EXPECT_HOLDS(other, 0, 0);
	EXPECT_EQ(0, query(other).client_foreign_bytes);
}

/* All clients share the offsets, and nothing limits a client's imports. */
TEST_F(import, takes_no_mmap_offsets)
{
	int other = open_client();
	struct drm_gemgl_create before = create(other, SIZE, SHAREABLE);

	ASSERT_EQ(0, gem_close(other, before.handle));
	ASSERT_GT(import_dma_buf(other, self->dma_buf), 0);
	EXPECT_EQ(before.offset, create(other, SIZE, SHAREABLE).offset);
}

/* A scatter table can take 8 KiB for each MiB, and no cgroup pays for it. */
TEST_F(import, takes_little_memory_whatever_its_size)
{
	int large = variant->export(MIB(32)), clients[128];
	uint64_t before;

	for (size_t i = 0; i < ARRAY_SIZE(clients); i++)
		clients[i] = open_client();
	ASSERT_GT(import_dma_buf(open_client(), large), 0);

	before = meminfo("MemFree:");
	for (size_t i = 0; i < ARRAY_SIZE(clients); i++)
		ASSERT_GT(import_dma_buf(clients[i], large), 0);
	EXPECT_GT(meminfo("MemFree:"), before - MIB(16));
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
