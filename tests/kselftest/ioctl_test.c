// SPDX-License-Identifier: MIT
/* Every ioctl, with good and bad arguments. */
#include "lib/fixture.h"

TWO_CLIENTS(ioctl, RENDER_NODE)

/* The same ioctl, as a client built with a structure of another size calls it. */
static unsigned long resized(unsigned long request, size_t size)
{
	return _IOC(_IOC_DIR(request), _IOC_TYPE(request), _IOC_NR(request),
		    size);
}

TEST_F(ioctl, version_names_the_driver)
{
	char name[16] = "";
	struct drm_version version = { .name = name,
				       .name_len = sizeof(name) - 1 };

	ASSERT_EQ(0, call(self->fd, DRM_IOCTL_VERSION, &version));
	EXPECT_STREQ("gemgl", name);
	EXPECT_EQ(1, version.version_major);
	EXPECT_GE(version.version_minor, 1);
}

TEST_F(ioctl, query_states_the_limits)
{
	struct drm_gemgl_query args;

	memset(&args, 0xff, sizeof(args));
	ASSERT_EQ(0, call(self->fd, DRM_IOCTL_GEMGL_QUERY, &args));
	EXPECT_EQ(MIB(read_number("/sys/module/gemgl/parameters/vram_mb", "")),
		  args.vram_size);
	EXPECT_EQ(args.vram_size, args.client_limit);
	EXPECT_EQ(0, args.vram_used | args.client_bytes | args.client_handles |
			     args.client_cached | args.pad);
	EXPECT_EQ(MIB(4096) - PAGE, args.max_object_size);
	EXPECT_EQ(4194304, args.max_handles);
	EXPECT_EQ(65536, args.max_batch);
	EXPECT_EQ(256, args.max_label);
	EXPECT_GT(args.heap_size, args.vram_size);
	EXPECT_EQ(0, (args.heap_mmap_offset | args.heap_size) % MIB(64));
	EXPECT_LE((args.heap_mmap_offset + args.heap_size) / PAGE, INT32_MAX);
}

TEST_F(ioctl, structures_may_be_shorter_or_longer)
{
	struct drm_gemgl_query older = { .vram_used = 7 };
	struct {
		struct drm_gemgl_create args;
		uint64_t later;
	} newer = { .args.size = 10 };

	ASSERT_EQ(0, call(self->fd, resized(DRM_IOCTL_GEMGL_QUERY, 8), &older));
	EXPECT_EQ(query(self->fd).vram_size, older.vram_size);
	EXPECT_EQ(7, older.vram_used);

	ASSERT_EQ(0,
		  call(self->fd, resized(DRM_IOCTL_GEMGL_CREATE, sizeof(newer)),
		       &newer));
	EXPECT_HOLDS(self->fd, 1, 10);
	EXPECT_EQ(0, gem_close(self->fd, newer.args.handle));
}

TEST_F(ioctl, bad_argument_pointers_fault)
{
	const unsigned long requests[] = {
		DRM_IOCTL_GEMGL_QUERY,	      DRM_IOCTL_GEMGL_CREATE,
		DRM_IOCTL_GEMGL_CLOSE,	      DRM_IOCTL_GEMGL_LABEL,
		DRM_IOCTL_GEMGL_SET_LIMIT,    DRM_IOCTL_GEMGL_MMAP_OFFSET,
		DRM_IOCTL_GEMGL_FENCE_ATTACH, DRM_IOCTL_GEMGL_FENCE_SIGNAL,
		DRM_IOCTL_GEMGL_CAPTURE,      DRM_IOCTL_GEMGL_PLUG,
		DRM_IOCTL_GEM_CLOSE,
	};

	for (size_t i = 0; i < ARRAY_SIZE(requests); i++) {
		EXPECT_EQ(-EFAULT, call(self->fd, requests[i], NULL));
		EXPECT_EQ(-EFAULT, call(self->fd, requests[i], (void *)-PAGE));
	}
}

TEST_F(ioctl, unknown_ioctl_is_refused)
{
	uint64_t args = 0;

	EXPECT_EQ(-EINVAL,
		  call(self->fd, DRM_IOWR(DRM_COMMAND_BASE + 0x30, args),
		       &args));
}

TEST_F(ioctl, create_counts_the_exact_size)
{
	const uint64_t sizes[] = {
		1, 63, 64, 65, PAGE - 1, PAGE + 1, MIB(3) + 5
	};
	const uint32_t flags[] = { 0, OWN_PAGES, SHAREABLE,
				   SHAREABLE | OWN_PAGES };
	uint64_t handles = 0, bytes = 0;

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		for (size_t j = 0; j < ARRAY_SIZE(flags); j++) {
			struct drm_gemgl_create object =
				create(self->fd, sizes[i], flags[j]);

			handles++;
			bytes += sizes[i];
			EXPECT_NE(0, object.handle);
			EXPECT_EQ(0, object.offset % (flags[j] ? PAGE : 64));
			EXPECT_HOLDS(self->fd, handles, bytes);
		}
	}
	EXPECT_EQ(bytes, query(self->other).vram_used);
	EXPECT_HOLDS(self->other, 0, 0);
}

TEST_F(ioctl, create_refuses_bad_sizes)
{
	const uint64_t too_big[] = {
		query(self->fd).max_object_size + 1,
		MIB(4096),
		MIB(4096) + 64,
		1ull << 63,
		-PAGE,
		-64ull,
		UINT64_MAX,
	};

	for (uint32_t flags = 0; flags <= (SHAREABLE | OWN_PAGES); flags++) {
		EXPECT_EQ(-EINVAL, try_create(self->fd, 0, flags));
		for (size_t i = 0; i < ARRAY_SIZE(too_big); i++)
			EXPECT_EQ(-E2BIG,
				  try_create(self->fd, too_big[i], flags));
	}
	EXPECT_HOLDS(self->fd, 0, 0);
}

TEST_F(ioctl, create_refuses_unknown_flags_and_padding)
{
	struct drm_gemgl_create padded = { .size = 64, .pad = 1 };

	for (int bit = 3; bit < 32; bit++)
		EXPECT_EQ(-EINVAL, try_create(self->fd, 64, 1u << bit));
	EXPECT_EQ(-EINVAL, call(self->fd, DRM_IOCTL_GEMGL_CREATE, &padded));
	EXPECT_HOLDS(self->fd, 0, 0);
}

TEST_F(ioctl, create_that_cannot_report_leaves_nothing)
{
	const struct drm_gemgl_create model = { .size = 64 };
	const unsigned long longer =
		DRM_IOWR(DRM_COMMAND_BASE + DRM_GEMGL_CREATE, uint64_t[5]);
	uint8_t *pages = mmap(NULL, 2 * PAGE, PROT_READ | PROT_WRITE,
			      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	/* The structure lies across two pages, and either is read-only. */
	for (size_t in_first = 8; in_first < sizeof(model); in_first += 8) {
		for (int page = 0; page < 2; page++) {
			void *args = pages + PAGE - in_first;

			memset(pages, 0, 2 * PAGE);
			memcpy(args, &model, sizeof(model));
			MUST(!mprotect(pages + page * PAGE, PAGE, PROT_READ));
			EXPECT_EQ(-EFAULT,
				  call(self->fd, DRM_IOCTL_GEMGL_CREATE, args));
			EXPECT_EQ(-EFAULT, call(self->fd, longer, args));
			MUST(!mprotect(pages, 2 * PAGE,
				       PROT_READ | PROT_WRITE));
		}
	}
	EXPECT_HOLDS(self->fd, 0, 0);
}

TEST_F(ioctl, stale_and_foreign_handles_are_refused)
{
	uint32_t stale = create(self->fd, 64, SHAREABLE).handle;
	uint32_t bad[] = { 0, stale, 0, INT32_MAX, 1u << 31, UINT32_MAX };

	create(self->other, 64, 0);
	bad[2] = create(self->other, 64, SHAREABLE).handle;
	ASSERT_EQ(0, gem_close(self->fd, stale));

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		struct drm_gemgl_mmap_offset offset = { .handle = bad[i] };

		EXPECT_EQ(-EINVAL, gem_close(self->fd, bad[i]));
		EXPECT_EQ(-EINVAL, close_batch(self->fd, &bad[i], 1, NULL));
		EXPECT_EQ(-ENOENT, set_label(self->fd, bad[i], "x", 1));
		EXPECT_EQ(-ENOENT,
			  call(self->fd, DRM_IOCTL_GEMGL_MMAP_OFFSET, &offset));
		EXPECT_EQ(-ENOENT, export_handle(self->fd, bad[i]));
	}
	EXPECT_HOLDS(self->fd, 0, 0);
	EXPECT_HOLDS(self->other, 2, 128);
}

TEST_F(ioctl, batch_closes_both_kinds)
{
	uint32_t handles[300], closed;

	for (size_t i = 0; i < ARRAY_SIZE(handles); i++)
		handles[i] =
			create(self->fd, 10, i % 50 ? 0 : SHAREABLE).handle;

	EXPECT_EQ(0, close_batch(self->fd, NULL, 0, &closed));
	EXPECT_EQ(0, closed);
	EXPECT_EQ(0, close_batch(self->fd, handles, 299, &closed));
	EXPECT_EQ(299, closed);
	EXPECT_HOLDS(self->fd, 1, 10);
	EXPECT_EQ(10, vram_used());
}

TEST_F(ioctl, batch_stops_at_the_first_bad_handle)
{
	uint32_t first = create(self->fd, 1, 0).handle;
	uint32_t second = create(self->fd, 2, 0).handle;
	uint32_t handles[] = { first, first, second }, closed;

	EXPECT_EQ(-EINVAL, close_batch(self->fd, handles, 3, &closed));
	EXPECT_EQ(1, closed);
	EXPECT_HOLDS(self->fd, 1, 2);
}

TEST_F(ioctl, batch_stops_where_the_array_ends)
{
	uint8_t *pages = mmap(NULL, 2 * PAGE, PROT_READ | PROT_WRITE,
			      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	uint32_t *last = (uint32_t *)(pages + PAGE) - 1, closed;

	MUST(!mprotect(pages + PAGE, PAGE, PROT_NONE));
	*last = create(self->fd, 1, 0).handle;

	EXPECT_EQ(-EFAULT, close_batch(self->fd, BAD_POINTER, 1, &closed));
	EXPECT_EQ(0, closed);
	EXPECT_EQ(-EFAULT, close_batch(self->fd, last, 2, &closed));
	EXPECT_EQ(1, closed);
	EXPECT_HOLDS(self->fd, 0, 0);
}

TEST_F(ioctl, batch_length_is_limited)
{
	uint32_t most = query(self->fd).max_batch, closed;
	uint32_t handles[] = { create(self->fd, 1, 0).handle, 0 };

	EXPECT_EQ(-E2BIG, close_batch(self->fd, handles, most + 1, &closed));
	EXPECT_EQ(-E2BIG, close_batch(self->fd, handles, UINT32_MAX, &closed));
	EXPECT_EQ(0, closed);
	EXPECT_HOLDS(self->fd, 1, 1);

	EXPECT_EQ(-EINVAL, close_batch(self->fd, handles, most, &closed));
	EXPECT_EQ(1, closed);
}

TEST_F(ioctl, label_checks_its_length_and_pointer)
{
	uint32_t handle = create(self->fd, 1, 0).handle;
	char text[257] = "";

	EXPECT_EQ(0, set_label(self->fd, handle, text, 256));
	EXPECT_EQ(-E2BIG, set_label(self->fd, handle, text, 257));
	EXPECT_EQ(-E2BIG, set_label(self->fd, handle, text, UINT32_MAX));
	EXPECT_EQ(-EFAULT, set_label(self->fd, handle, BAD_POINTER, 1));
	EXPECT_EQ(0, set_label(self->fd, handle, NULL, 0));
}

TEST_F(ioctl, set_limit_refuses_flags_and_padding)
{
	struct drm_gemgl_set_limit flagged = { .flags = 1 },
				   padded = { .pad = 1 };

	EXPECT_EQ(-EINVAL, call(self->fd, DRM_IOCTL_GEMGL_SET_LIMIT, &flagged));
	EXPECT_EQ(-EINVAL, call(self->fd, DRM_IOCTL_GEMGL_SET_LIMIT, &padded));
	EXPECT_EQ(query(self->fd).vram_size, query(self->fd).client_limit);
}

TEST_F(ioctl, limit_is_exact_and_per_client)
{
	uint32_t handle;

	ASSERT_EQ(0, set_limit(self->fd, 1000));
	handle = create(self->fd, 600, 0).handle;
	EXPECT_EQ(-ENOSPC, try_create(self->fd, 401, 0));
	EXPECT_EQ(-ENOSPC, try_create(self->fd, 401, SHAREABLE));
	EXPECT_EQ(0, try_create(self->fd, 400, SHAREABLE));
	EXPECT_EQ(-ENOSPC, try_create(self->fd, 1, 0));
	EXPECT_EQ(0, try_create(self->other, 5000, 0));
	EXPECT_EQ(6000, vram_used());

	ASSERT_EQ(0, gem_close(self->fd, handle));
	EXPECT_EQ(0, try_create(self->fd, 600, 0));
}

TEST_F(ioctl, limit_below_use_keeps_the_objects)
{
	create(self->fd, 600, 0);
	ASSERT_EQ(0, set_limit(self->fd, 0));
	EXPECT_HOLDS(self->fd, 1, 600);
	EXPECT_EQ(-ENOSPC, try_create(self->fd, 1, 0));
}

TEST_F(ioctl, limit_only_falls)
{
	ASSERT_EQ(0, set_limit(self->fd, 1000));
	EXPECT_EQ(0, set_limit(self->fd, 1000));
	EXPECT_EQ(-EPERM, set_limit(self->fd, 1001));
	EXPECT_EQ(-EPERM, set_limit(self->fd, UINT64_MAX));
	EXPECT_EQ(1000, query(self->fd).client_limit);
}

TEST_F(ioctl, mmap_offset_is_for_shareable_objects)
{
	struct drm_gemgl_create object = create(self->fd, 1, SHAREABLE);
	struct drm_gemgl_mmap_offset args = { .handle = object.handle };

	EXPECT_EQ(0, call(self->fd, DRM_IOCTL_GEMGL_MMAP_OFFSET, &args));
	EXPECT_EQ(object.offset, args.offset);

	args.pad = 1;
	EXPECT_EQ(-EINVAL, call(self->fd, DRM_IOCTL_GEMGL_MMAP_OFFSET, &args));

	args = (struct drm_gemgl_mmap_offset){
		.handle = create(self->fd, 1, 0).handle
	};
	EXPECT_EQ(-EINVAL, call(self->fd, DRM_IOCTL_GEMGL_MMAP_OFFSET, &args));
}

TEST_HARNESS_MAIN
