// SPDX-License-Identifier: MIT
/* The driver makes a client's new objects from its old. Nothing may show it. */
#include "../lib/fixture.h"

TWO_CLIENTS(spare, PRIMARY_NODE)

static struct drm_gemgl_create create_and_close(int fd, uint64_t size,
						uint32_t flags)
{
	struct drm_gemgl_create object = create(fd, size, flags);

	MUST(!gem_close(fd, object.handle));
	return object;
}

TEST_F(spare, has_the_new_size_and_no_label)
{
	struct path list = debugfs_path("gemgl_objects");
	uint32_t handle = create(self->fd, 64, 0).handle;

	ASSERT_EQ(0, set_label(self->fd, handle, "old", 3));
	ASSERT_EQ(0, gem_close(self->fd, handle));
	EXPECT_EQ(0, vram_used());
	create(self->fd, 33, 0);

	EXPECT_NE(NULL, strstr(read_text(list.text),
			       " 33 private 0 \"spare_test\" \"\"\n"));
	EXPECT_HOLDS(self->fd, 1, 33);
}

TEST_F(spare, does_not_answer_to_the_old_flink_name)
{
	uint32_t handle = create(self->fd, 64, 0).handle;
	int name = flink(self->fd, handle);

	ASSERT_GT(name, 0);
	ASSERT_EQ(0, gem_close(self->fd, handle));
	handle = create(self->fd, 64, 0).handle;
	EXPECT_EQ(-ENOENT, open_flink(self->other, name));
	EXPECT_EQ(-EINVAL, open_flink(self->other, flink(self->fd, handle)));
}

/* The first object keeps the page, so that no tick clears it. */
TEST_F(spare, keeps_its_range_only_if_that_suits)
{
	struct drm_gemgl_create old, new;

	create(self->fd, 64, 0);
	old = create_and_close(self->fd, 64, 0);
	new = create(self->fd, 60, 0);
	EXPECT_EQ(old.offset, new.offset);
	EXPECT_EQ(0, new.out_flags);

	create_and_close(self->fd, 64, 0);
	new = create(self->fd, 65, 0);
	EXPECT_GE(create(self->fd, 64, 0).offset, new.offset + 65);

	old = create_and_close(self->fd, PAGE, 0);
	ASSERT_NE(0, old.offset % PAGE);
	EXPECT_EQ(0, create(self->fd, PAGE, OWN_PAGES).offset % PAGE);
}

TEST_F(spare, counts_against_the_limit_again)
{
	struct drm_gemgl_create old = create_and_close(self->fd, 64, 0);

	ASSERT_EQ(0, set_limit(self->fd, 63));
	EXPECT_EQ(-ENOSPC, try_create(self->fd, 64, 0));
	EXPECT_HOLDS(self->fd, 0, 0);
	EXPECT_EQ(old.offset, create(self->fd, 63, 0).offset);
}

/* With no query meanwhile, which would make the driver look. */
TEST_F(spare, gives_its_page_back_when_idle)
{
	uint8_t *heap = map_heap(self->fd, PAGE);
	struct drm_gemgl_create object = create(self->fd, 64, 0);

	heap[object.offset] = 1;
	ASSERT_EQ(0, gem_close(self->fd, object.handle));
	EXPECT_TRUE(EVENTUALLY(resident_bytes(heap, PAGE) == 0));
	EXPECT_EQ(DRM_GEMGL_CREATED_ZEROED, create(self->fd, 64, 0).out_flags);
}

TEST_F(spare, zero_is_never_a_handle)
{
	for (uint32_t handle = 1; handle < 100; handle++) {
		ASSERT_EQ(-EINVAL, gem_close(self->fd, 0));
		ASSERT_EQ(-ENOENT, set_label(self->fd, 0, "a", 1));
		ASSERT_EQ(handle, create(self->fd, 1, 0).handle);
	}
}

TEST_HARNESS_MAIN
