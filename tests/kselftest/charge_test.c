// SPDX-License-Identifier: MIT
/* Charges: handles with a size and no pages. */
#include "lib/fixture.h"
#include "lib/kms.h"

TWO_CLIENTS(charge, PRIMARY_NODE)

#define EXPECT_IMAGES(fd, handles, bytes)                              \
	do {                                                           \
		EXPECT_EQ(handles, query(fd).client_image_handles);    \
		EXPECT_EQ(bytes, query(fd).client_image_bytes);        \
		EXPECT_EQ(handles, fdinfo(fd, "gemgl-image-handles")); \
		EXPECT_EQ(bytes, fdinfo(fd, "gemgl-image-bytes"));     \
	} while (0)

TEST_F(charge, counts_with_the_buffers_and_apart)
{
	struct drm_gemgl_create args = {
		.size = 1001, .flags = CHARGE, .offset = 5, .out_flags = 5
	};
	uint32_t second;

	create(self->fd, 10, 0);
	ASSERT_EQ(0, call(self->fd, DRM_IOCTL_GEMGL_CREATE, &args));
	EXPECT_EQ(0, args.offset | args.out_flags);
	second = create(self->fd, MIB(1), CHARGE).handle;
	EXPECT_HOLDS(self->fd, 3, MIB(1) + 1011);
	EXPECT_IMAGES(self->fd, 2, MIB(1) + 1001);
	EXPECT_IMAGES(self->other, 0, 0);
	EXPECT_EQ(MIB(1) + 1011, vram_used());

	ASSERT_EQ(0, gem_close(self->fd, args.handle));
	EXPECT_IMAGES(self->fd, 1, MIB(1));
	ASSERT_EQ(0, close_batch(self->fd, &second, 1, NULL));
	EXPECT_IMAGES(self->fd, 0, 0);
	EXPECT_HOLDS(self->fd, 1, 10);
	EXPECT_EQ(10, vram_used());
}

TEST_F(charge, takes_none_of_the_heap)
{
	uint32_t handle = create(self->fd, MIB(100), CHARGE).handle;

	EXPECT_EQ(0, create(self->fd, 1, 0).offset);
	ASSERT_EQ(0, gem_close(self->fd, handle));
	EXPECT_EQ(0, query(self->fd).client_cached);
}

TEST_F(charge, shares_the_limit_with_buffers)
{
	ASSERT_EQ(0, set_limit(self->fd, 1000));
	create(self->fd, 400, 0);
	EXPECT_EQ(-ENOSPC, try_create(self->fd, 601, CHARGE));
	create(self->fd, 600, CHARGE);
	EXPECT_EQ(-ENOSPC, try_create(self->fd, 1, 0));
	EXPECT_IMAGES(self->fd, 1, 600);
	EXPECT_EQ(1000, vram_used());
}

TEST_F(charge, can_fill_the_vram_until_its_client_closes)
{
	create(self->fd, query(self->fd).vram_size, CHARGE);
	EXPECT_EQ(-ENOSPC, try_create(self->other, 1, CHARGE));
	EXPECT_EQ(-ENOSPC, try_create(self->other, 1, 0));
	EXPECT_IMAGES(self->other, 0, 0);
	EXPECT_HOLDS(self->other, 0, 0);

	close(self->fd);
	EXPECT_EQ(0, try_create(self->other, 1, CHARGE));
}

TEST_F(charge, refuses_bad_sizes_and_other_flags)
{
	create(self->fd, 100, CHARGE);
	EXPECT_EQ(-EINVAL, try_create(self->fd, 0, CHARGE));
	EXPECT_EQ(-EINVAL, try_create(self->fd, 1, CHARGE | SHAREABLE));
	EXPECT_EQ(-EINVAL, try_create(self->fd, 1, CHARGE | OWN_PAGES));
	EXPECT_EQ(-ENOSPC,
		  try_create(self->fd, query(self->fd).vram_size + 1, CHARGE));
	/* Added to what is there, this wraps to 50. */
	EXPECT_EQ(-ENOSPC, try_create(self->fd, -50, CHARGE));
	EXPECT_IMAGES(self->fd, 1, 100);
}

TEST_F(charge, is_not_mapped_shared_or_shown)
{
	uint32_t handle = create(self->fd, MIB(1), CHARGE).handle;
	struct drm_gemgl_mmap_offset offset = { .handle = handle };
	struct drm_mode_map_dumb dumb = { .handle = handle };
	struct output output = find_output(self->fd);

	EXPECT_EQ(-EINVAL,
		  call(self->fd, DRM_IOCTL_GEMGL_MMAP_OFFSET, &offset));
	EXPECT_EQ(-EINVAL, call(self->fd, DRM_IOCTL_MODE_MAP_DUMB, &dumb));
	EXPECT_EQ(-EINVAL, try_map(self->fd, 0, PAGE, MAP_SHARED));
	EXPECT_EQ(-EINVAL, export_handle(self->fd, handle));
	EXPECT_EQ(-EINVAL, flink(self->fd, handle));
	EXPECT_EQ(-EINVAL,
		  add_fb(self->fd, handle, 64, 64, DRM_FORMAT_ARGB8888));
	EXPECT_EQ(-EINVAL,
		  drmModeSetCursor(self->fd, output.crtc, handle, 64, 64));
	EXPECT_IMAGES(self->fd, 1, MIB(1));
}

/* With a structure of another size, the core names it without the driver. */
TEST_F(charge, is_not_opened_by_name)
{
	uint32_t args[4] = { create(self->fd, 100, CHARGE).handle };

	ASSERT_EQ(0, call(self->fd, DRM_IOWR(0x0a, args), args));
	EXPECT_EQ(-EINVAL, open_flink(self->other, args[1]));
	EXPECT_EQ(-EINVAL, open_flink(self->fd, args[1]));
	EXPECT_EQ(100, vram_used());
}

TEST_HARNESS_MAIN
