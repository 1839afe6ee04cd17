// SPDX-License-Identifier: MIT
/* The UAPI as released. Built for 64 and for 32 bits; only a size may grow. */
#include <stddef.h>

#include "lib/fixture.h"

#define EXPECT_FIELD(type, field, offset, size)                              \
	do {                                                                 \
		EXPECT_EQ(offset, offsetof(struct drm_gemgl_##type, field)); \
		EXPECT_EQ(size,                                              \
			  sizeof(((struct drm_gemgl_##type *)0)->field));    \
	} while (0)

TEST(fields_keep_their_places)
{
	EXPECT_FIELD(query, vram_size, 0, 8);
	EXPECT_FIELD(query, vram_used, 8, 8);
	EXPECT_FIELD(query, client_limit, 16, 8);
	EXPECT_FIELD(query, client_bytes, 24, 8);
	EXPECT_FIELD(query, client_handles, 32, 8);
	EXPECT_FIELD(query, client_cached, 40, 8);
	EXPECT_FIELD(query, heap_mmap_offset, 48, 8);
	EXPECT_FIELD(query, heap_size, 56, 8);
	EXPECT_FIELD(query, max_object_size, 64, 8);
	EXPECT_FIELD(query, max_handles, 72, 4);
	EXPECT_FIELD(query, max_batch, 76, 4);
	EXPECT_FIELD(query, max_label, 80, 4);
	EXPECT_FIELD(query, pad, 84, 4);
	EXPECT_FIELD(query, client_image_bytes, 88, 8);
	EXPECT_FIELD(query, client_image_handles, 96, 8);
	EXPECT_FIELD(query, client_foreign_bytes, 104, 8);

	EXPECT_FIELD(create, size, 0, 8);
	EXPECT_FIELD(create, flags, 8, 4);
	EXPECT_FIELD(create, handle, 12, 4);
	EXPECT_FIELD(create, offset, 16, 8);
	EXPECT_FIELD(create, out_flags, 24, 4);
	EXPECT_FIELD(create, pad, 28, 4);

	EXPECT_FIELD(close, handles, 0, 8);
	EXPECT_FIELD(close, count, 8, 4);
	EXPECT_FIELD(close, closed, 12, 4);

	EXPECT_FIELD(label, label, 0, 8);
	EXPECT_FIELD(label, handle, 8, 4);
	EXPECT_FIELD(label, length, 12, 4);

	EXPECT_FIELD(set_limit, limit, 0, 8);
	EXPECT_FIELD(set_limit, flags, 8, 4);
	EXPECT_FIELD(set_limit, pad, 12, 4);

	EXPECT_FIELD(mmap_offset, handle, 0, 4);
	EXPECT_FIELD(mmap_offset, pad, 4, 4);
	EXPECT_FIELD(mmap_offset, offset, 8, 8);
}

/* A number holds its structure's size and direction too. */
TEST(ioctls_and_flags_keep_their_numbers)
{
	EXPECT_EQ(0x80706440, DRM_IOCTL_GEMGL_QUERY);
	EXPECT_EQ(0xc0206441, DRM_IOCTL_GEMGL_CREATE);
	EXPECT_EQ(0xc0106442, DRM_IOCTL_GEMGL_CLOSE);
	EXPECT_EQ(0x40106443, DRM_IOCTL_GEMGL_LABEL);
	EXPECT_EQ(0x40106444, DRM_IOCTL_GEMGL_SET_LIMIT);
	EXPECT_EQ(0xc0106445, DRM_IOCTL_GEMGL_MMAP_OFFSET);
	EXPECT_EQ(1, DRM_GEMGL_CREATE_SHAREABLE);
	EXPECT_EQ(2, DRM_GEMGL_CREATE_OWN_PAGES);
	EXPECT_EQ(4, DRM_GEMGL_CREATE_CHARGE);
	EXPECT_EQ(1, DRM_GEMGL_CREATED_ZEROED);
}

TWO_CLIENTS(layout, RENDER_NODE)

TEST_F(layout, every_ioctl_and_mapping_works)
{
	struct drm_gemgl_create private = create(self->fd, 100, 0);
	struct drm_gemgl_create shareable = create(self->fd, PAGE, SHAREABLE);
	struct drm_gemgl_mmap_offset offset = { .handle = shareable.handle };
	uint32_t handles[] = { private.handle, shareable.handle };
	struct drm_gemgl_plug plug = { .flags = DRM_GEMGL_PLUG_CONNECTED };
	struct drm_gemgl_capture capture = {};
	struct drm_gemgl_query limits = query(self->fd);

	memset(map_heap(self->fd, PAGE) + private.offset, 1, 100);
	EXPECT_TRUE(all_bytes_are(map_heap(self->fd, PAGE) + private.offset,
				  100, 1));
	EXPECT_EQ(0, try_map(self->fd,
			     limits.heap_mmap_offset + limits.heap_size - PAGE,
			     PAGE, MAP_SHARED));

	ASSERT_EQ(0, call(self->fd, DRM_IOCTL_GEMGL_MMAP_OFFSET, &offset));
	memset(map(self->fd, offset.offset, PAGE), 2, PAGE);
	EXPECT_TRUE(all_bytes_are(map(export_handle(self->fd, shareable.handle),
				      0, PAGE),
				  PAGE, 2));

	EXPECT_EQ(0,
		  signal_fence(self->fd,
			       attach_fence(self->fd, shareable.handle, 0, 0)));
	ASSERT_EQ(-ENOSPC, call(self->fd, DRM_IOCTL_GEMGL_CAPTURE, &capture));
	capture.size = 4 * capture.width * capture.height;
	capture.pixels = (uintptr_t)malloc(capture.size);
	EXPECT_EQ(0, call(self->fd, DRM_IOCTL_GEMGL_CAPTURE, &capture));
	EXPECT_EQ(0, call(self->fd, DRM_IOCTL_GEMGL_PLUG, &plug));

	EXPECT_EQ(0, set_label(self->fd, private.handle, "label", 5));
	EXPECT_EQ(0, set_limit(self->fd, 12345));
	EXPECT_EQ(12345, query(self->fd).client_limit);
	EXPECT_HOLDS(self->fd, 2, PAGE + 100);
	EXPECT_EQ(0, close_batch(self->fd, handles, 2, NULL));
	EXPECT_HOLDS(self->fd, 0, 0);
}

/* Mesa does this for a compositor that renders on the render node. */
TEST_F(layout, render_node_maps_a_shareable_object_as_a_dumb_one)
{
	struct drm_gemgl_create object = create(self->fd, PAGE, SHAREABLE);
	struct drm_mode_map_dumb args = { .handle = object.handle };

	ASSERT_EQ(0, call(self->fd, DRM_IOCTL_MODE_MAP_DUMB, &args));
	EXPECT_EQ(object.offset, args.offset);
	args.handle = create(self->fd, PAGE, 0).handle;
	EXPECT_EQ(-EINVAL, call(self->fd, DRM_IOCTL_MODE_MAP_DUMB, &args));
}

/* Mesa does this for a client that allocates with GBM. */
TEST_F(layout, render_node_makes_dumb_buffers)
{
	struct drm_mode_create_dumb dumb = create_dumb(self->fd, 101, 50, 32);
	struct drm_mode_destroy_dumb destroy = { .handle = dumb.handle };

	EXPECT_EQ(404, dumb.pitch);
	EXPECT_HOLDS(self->fd, 1, WHOLE_PAGES(KIB(20)));
	EXPECT_TRUE(all_bytes_are(map_dumb(self->fd, &dumb), dumb.size, 0));
	EXPECT_EQ(0, call(self->fd, DRM_IOCTL_MODE_DESTROY_DUMB, &destroy));
	EXPECT_EQ(-EINVAL,
		  call(self->fd, DRM_IOCTL_MODE_DESTROY_DUMB, &destroy));
	EXPECT_EQ(-EFAULT,
		  call(self->fd, DRM_IOCTL_MODE_CREATE_DUMB, BAD_POINTER));
	EXPECT_HOLDS(self->fd, 0, 0);
}

TEST_F(layout, both_nodes_refuse_the_same_dumb_buffers)
{
	static const uint32_t values[] = { 0, 1, 7, 32, 65536, UINT32_MAX };
	const size_t count = ARRAY_SIZE(values);
	int primary = open_node("gemgl", PRIMARY_NODE);

	ASSERT_EQ(0, set_limit(self->fd, 1));
	ASSERT_EQ(0, set_limit(primary, 1));
	for (size_t i = 0; i < count * count * count; i++) {
		struct drm_mode_create_dumb args = {
			.width = values[i % count],
			.height = values[i / count % count],
			.bpp = values[i / count / count],
		};
		int error = call(primary, DRM_IOCTL_MODE_CREATE_DUMB, &args);

		EXPECT_EQ(error,
			  call(self->fd, DRM_IOCTL_MODE_CREATE_DUMB, &args));
	}
}

TEST_F(layout, query_of_version_1_0_works)
{
	struct drm_gemgl_query args = { .client_image_bytes = 7 };

	create(self->fd, 100, CHARGE);
	ASSERT_EQ(0, call(self->fd, 0x80586440, &args));
	EXPECT_EQ(100, args.client_bytes);
	EXPECT_EQ(256, args.max_label);
	EXPECT_EQ(7, args.client_image_bytes);
}

TEST_HARNESS_MAIN
