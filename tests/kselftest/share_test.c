// SPDX-License-Identifier: MIT
/* Shareable objects: dumb buffers, mappings, PRIME and flink. */
#include <linux/dma-buf.h>
#include <poll.h>

#include "lib/fixture.h"

TWO_CLIENTS(share, PRIMARY_NODE)

static uint64_t shared_bytes(int fd)
{
	return fdinfo(fd, "drm-shared-memory");
}

TEST_F(share, private_object_is_not_exported)
{
	EXPECT_EQ(-EINVAL,
		  export_handle(self->fd,
				create(self->fd, PAGE, OWN_PAGES).handle));
	EXPECT_EQ(0, shared_bytes(self->fd));
}

TEST_F(share, private_object_is_not_opened_by_name)
{
	uint32_t handle = create(self->fd, PAGE, 0).handle;
	int name = flink(self->fd, handle);

	ASSERT_GT(name, 0);
	EXPECT_EQ(-EINVAL, open_flink(self->other, name));
	EXPECT_EQ(-EINVAL, open_flink(self->fd, name));
	EXPECT_HOLDS(self->other, 0, 0);
	EXPECT_HOLDS(self->fd, 1, PAGE);
	EXPECT_EQ(0, gem_close(self->fd, handle));
}

TEST_F(share, private_object_is_not_mapped_as_a_dumb_buffer)
{
	struct drm_mode_map_dumb args = {
		.handle = create(self->fd, PAGE, 0).handle
	};

	EXPECT_EQ(-EINVAL, call(self->fd, DRM_IOCTL_MODE_MAP_DUMB, &args));
}

TEST_F(share, dumb_buffer_is_counted_and_zero)
{
	struct drm_mode_create_dumb dumb = create_dumb(self->fd, 101, 50, 32);
	struct drm_mode_destroy_dumb destroy = { .handle = dumb.handle };

	EXPECT_EQ(404, dumb.pitch);
	EXPECT_EQ(WHOLE_PAGES(KIB(20)), dumb.size);
	EXPECT_HOLDS(self->fd, 1, dumb.size);
	EXPECT_EQ(dumb.size, vram_used());
	EXPECT_TRUE(all_bytes_are(map_dumb(self->fd, &dumb), dumb.size, 0));
	EXPECT_EQ(0, call(self->fd, DRM_IOCTL_MODE_DESTROY_DUMB, &destroy));
	EXPECT_HOLDS(self->fd, 0, 0);
}

TEST_F(share, dumb_buffer_refuses_bad_sizes)
{
	struct drm_mode_create_dumb bad[] = {
		{ .width = 0, .height = 1, .bpp = 32 },
		{ .width = 1, .height = 1, .bpp = 0 },
		{ .width = 65536, .height = 65536, .bpp = 32 },
		{ .width = UINT32_MAX, .height = 1, .bpp = 8 },
	};
	/* Its width in bits does not fit in 32. */
	struct drm_mode_create_dumb wide = { .width = 1 << 27,
					     .height = 1,
					     .bpp = 32 };

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		EXPECT_EQ(-EINVAL,
			  call(self->fd, DRM_IOCTL_MODE_CREATE_DUMB, &bad[i]));
	ASSERT_EQ(0, set_limit(self->fd, MIB(1)));
	EXPECT_EQ(-ENOSPC, call(self->fd, DRM_IOCTL_MODE_CREATE_DUMB, &wide));
	EXPECT_EQ(0, vram_used());
}

TEST_F(share, mapping_needs_a_handle_and_stays_inside)
{
	uint64_t offset = create(self->fd, PAGE, SHAREABLE).offset;

	EXPECT_EQ(0, try_map(self->fd, offset, PAGE, MAP_SHARED));
	EXPECT_EQ(-EACCES, try_map(self->other, offset, PAGE, MAP_SHARED));
	EXPECT_EQ(-EINVAL, try_map(self->fd, offset, 2 * PAGE, MAP_SHARED));
	EXPECT_EQ(-EINVAL, try_map(self->fd, offset, PAGE, MAP_PRIVATE));
}

TEST_F(share, mapping_is_never_copy_on_write)
{
	struct drm_gemgl_create object = create(self->fd, PAGE, SHAREABLE);
	int dma_buf = export_handle(self->fd, object.handle);

	EXPECT_EQ(-EINVAL, try_map(dma_buf, 0, PAGE, MAP_PRIVATE));
	/* mprotect() could make these writable. */
	EXPECT_EQ(MAP_FAILED,
		  mmap(NULL, PAGE, PROT_READ, MAP_PRIVATE, dma_buf, 0));
	EXPECT_EQ(MAP_FAILED, mmap(NULL, PAGE, PROT_READ, MAP_PRIVATE, self->fd,
				   object.offset));
}

TEST_F(share, partial_mappings_show_the_right_pages)
{
	struct drm_gemgl_create object = create(self->fd, 3 * PAGE, SHAREABLE);
	int dma_buf = export_handle(self->fd, object.handle);
	uint8_t *whole = map(self->fd, object.offset, 3 * PAGE);
	uint8_t *split = map(self->fd, object.offset, 3 * PAGE);

	for (int page = 0; page < 3; page++)
		memset(whole + page * PAGE, page + 1, PAGE);

	MUST(!munmap(split, PAGE));
	EXPECT_TRUE(all_bytes_are(split + PAGE, PAGE, 2));
	EXPECT_TRUE(all_bytes_are(map(dma_buf, 2 * PAGE, PAGE), PAGE, 3));
	EXPECT_EQ(-EINVAL, try_map(dma_buf, 2 * PAGE, 2 * PAGE, MAP_SHARED));
}

TEST_F(share, vram_is_held_by_a_mapping)
{
	struct drm_gemgl_create object = create(self->fd, 1000, SHAREABLE);
	uint8_t *bytes = map(self->fd, object.offset, PAGE);

	memset(bytes, 3, 1000);
	ASSERT_EQ(0, gem_close(self->fd, object.handle));
	EXPECT_HOLDS(self->fd, 0, 0);
	EXPECT_EQ(1000, vram_used());
	EXPECT_TRUE(all_bytes_are(bytes, 1000, 3));
	munmap(bytes, PAGE);
	EXPECT_EQ(0, vram_used());
}

TEST_F(share, dma_buf_outlives_its_client)
{
	struct drm_gemgl_create object = create(self->fd, 1000, SHAREABLE);
	int dma_buf = export_handle(self->fd, object.handle);
	uint8_t *bytes = map(self->fd, object.offset, PAGE);
	struct drm_gemgl_mmap_offset args = {};

	memset(bytes, 4, 1000);
	munmap(bytes, PAGE);
	close(self->fd);
	EXPECT_EQ(1000, vram_used());

	args.handle = import_dma_buf(self->other, dma_buf);
	close(dma_buf);
	ASSERT_EQ(0, call(self->other, DRM_IOCTL_GEMGL_MMAP_OFFSET, &args));
	bytes = map(self->other, args.offset, PAGE);
	EXPECT_TRUE(all_bytes_are(bytes, 1000, 4));

	munmap(bytes, PAGE);
	ASSERT_EQ(0, gem_close(self->other, args.handle));
	EXPECT_EQ(0, vram_used());
}

TEST_F(share, import_is_charged_once_and_shown_as_shared)
{
	int handle = create(self->fd, 1000, SHAREABLE).handle;
	int dma_buf, imported;

	create(self->fd, 24, 0);
	EXPECT_EQ(0, shared_bytes(self->fd));
	dma_buf = export_handle(self->fd, handle);
	EXPECT_EQ(1000, shared_bytes(self->fd));

	EXPECT_EQ(handle, import_dma_buf(self->fd, dma_buf));
	imported = import_dma_buf(self->other, dma_buf);
	EXPECT_EQ(imported, import_dma_buf(self->other, dma_buf));
	EXPECT_HOLDS(self->fd, 2, 1024);
	EXPECT_HOLDS(self->other, 1, 1000);
	EXPECT_EQ(1000, shared_bytes(self->other));
	EXPECT_EQ(1024, vram_used());

	ASSERT_EQ(0, gem_close(self->other, imported));
	EXPECT_EQ(0, shared_bytes(self->other));
}

TEST_F(share, import_obeys_the_limit)
{
	int dma_buf = export_handle(self->fd,
				    create(self->fd, 1000, SHAREABLE).handle);

	ASSERT_EQ(0, set_limit(self->other, 999));
	EXPECT_EQ(-ENOSPC, import_dma_buf(self->other, dma_buf));
	EXPECT_HOLDS(self->other, 0, 0);
}

TEST_F(share, import_refuses_other_files)
{
	EXPECT_EQ(-EBADF, import_dma_buf(self->fd, -1));
	EXPECT_EQ(-EINVAL, import_dma_buf(self->fd, self->other));
	EXPECT_EQ(-EINVAL, import_dma_buf(self->fd, memfd_create("plain", 0)));
}

TEST_F(share, several_handles_count_the_bytes_once)
{
	int name = flink(self->fd, create(self->fd, 1000, SHAREABLE).handle);
	int second = open_flink(self->fd, name), theirs;

	EXPECT_HOLDS(self->fd, 2, 1000);
	EXPECT_EQ(0, shared_bytes(self->fd));

	theirs = open_flink(self->other, name);
	EXPECT_EQ(1000, shared_bytes(self->fd));
	EXPECT_EQ(1000, shared_bytes(self->other));
	ASSERT_EQ(0, gem_close(self->other, theirs));
	EXPECT_EQ(0, shared_bytes(self->fd));

	ASSERT_EQ(0, gem_close(self->fd, second));
	EXPECT_HOLDS(self->fd, 1, 1000);
}

/* What Documentation/driver-api/dma-buf.rst promises of every exporter. */
TEST_F(share, dma_buf_behaves_as_documented)
{
	int dma_buf = export_handle(
		self->fd, create(self->fd, PAGE + 1, SHAREABLE).handle);
	struct dma_buf_sync start = { DMA_BUF_SYNC_START | DMA_BUF_SYNC_RW };
	struct dma_buf_sync end = { DMA_BUF_SYNC_END | DMA_BUF_SYNC_RW };
	struct pollfd idle = { .fd = dma_buf, .events = POLLIN | POLLOUT };

	EXPECT_EQ(2 * PAGE, lseek(dma_buf, 0, SEEK_END));
	EXPECT_EQ(FD_CLOEXEC, fcntl(dma_buf, F_GETFD));
	EXPECT_EQ(0, call(dma_buf, DMA_BUF_IOCTL_SYNC, &start));
	EXPECT_EQ(0, call(dma_buf, DMA_BUF_IOCTL_SYNC, &end));
	EXPECT_EQ(1, poll(&idle, 1, 0));
	EXPECT_EQ(POLLIN | POLLOUT, idle.revents);
}

TEST_F(share, read_only_dma_buf_is_not_mapped_for_writing)
{
	struct drm_prime_handle args = {
		.handle = create(self->fd, PAGE, SHAREABLE).handle
	};

	ASSERT_EQ(0, call(self->fd, DRM_IOCTL_PRIME_HANDLE_TO_FD, &args));
	EXPECT_EQ(-EACCES, try_map(args.fd, 0, PAGE, MAP_SHARED));
}

TEST_F(share, vgem_imports_and_holds_the_vram)
{
	struct drm_gemgl_create object = create(self->fd, PAGE, SHAREABLE);
	int dma_buf = export_handle(self->fd, object.handle);
	int vgem = open_other_driver("vgem");
	int handle = import_dma_buf(vgem, dma_buf);
	uint8_t *bytes = map(self->fd, object.offset, PAGE);

	ASSERT_GT(handle, 0);
	memset(bytes, 5, PAGE);
	munmap(bytes, PAGE);
	close(dma_buf);
	close(self->fd);
	EXPECT_EQ(PAGE, vram_used());

	dma_buf = export_handle(vgem, handle);
	bytes = map(dma_buf, 0, PAGE);
	EXPECT_TRUE(all_bytes_are(bytes, PAGE, 5));
	munmap(bytes, PAGE);
	close(dma_buf);
	ASSERT_EQ(0, gem_close(vgem, handle));
	EXPECT_EQ(0, vram_used());
}

TEST_HARNESS_MAIN
