// SPDX-License-Identifier: MIT
/* Freed heap pages: kept for reuse, within a bound, and given back. */
#include "../lib/fixture.h"

TWO_CLIENTS(cache, RENDER_NODE)

/* On a stalled machine the cache may rightly have gone idle by now. */
static bool still_fresh(double freed_at)
{
	return seconds() - freed_at < 1.5;
}

static struct drm_gemgl_create create_touched(int fd, uint8_t *heap,
					      uint64_t size)
{
	struct drm_gemgl_create object = create(fd, size, 0);

	for (uint64_t at = 0; at < size; at += PAGE)
		heap[object.offset + at] = 1;
	return object;
}

/* Returns a time just before the close. */
static double free_object(int fd, struct drm_gemgl_create object)
{
	double now = seconds();

	MUST(!gem_close(fd, object.handle));
	return now;
}

TEST_F(cache, is_counted_apart_and_reused)
{
	uint8_t *heap = map_heap(self->fd, MIB(64));
	struct drm_gemgl_create old = create_touched(self->fd, heap, MIB(4));
	double freed_at = free_object(self->fd, old);
	struct drm_gemgl_query after = query(self->fd);
	uint64_t in_fdinfo = fdinfo(self->fd, "gemgl-cached-bytes");
	struct drm_gemgl_create again = create(self->fd, MIB(3), 0);
	uint64_t left = query(self->fd).client_cached;

	EXPECT_EQ(0, after.vram_used + after.client_bytes);
	EXPECT_EQ(old.offset, again.offset);
	if (still_fresh(freed_at)) {
		EXPECT_EQ(MIB(4), after.client_cached);
		EXPECT_EQ(MIB(4), in_fdinfo);
		EXPECT_EQ(MIB(1), left);
		EXPECT_EQ(0, again.out_flags);
		EXPECT_EQ(MIB(3), resident_bytes(heap, MIB(3)));
	}
}

TEST_F(cache, goes_back_when_idle_and_spares_live_objects)
{
	uint8_t *heap = map_heap(self->fd, MIB(64));
	struct drm_gemgl_create before = create(self->fd, 100, 0);
	struct drm_gemgl_create middle = create(self->fd, KIB(100), 0);
	struct drm_gemgl_create after = create(self->fd, 100, 0);
	double freed_at;

	memset(heap, 9, after.offset + 100);
	freed_at = free_object(self->fd, middle);

	ASSERT_TRUE(EVENTUALLY(query(self->fd).client_cached == 0));
	EXPECT_FALSE(still_fresh(freed_at));
	EXPECT_EQ(2 * PAGE, resident_bytes(heap, MIB(64)));
	EXPECT_TRUE(all_bytes_are(heap + before.offset, 100, 9));
	EXPECT_TRUE(all_bytes_are(heap + after.offset, 100, 9));
}

TEST_F(cache, busy_client_loses_what_it_does_not_reuse)
{
	uint8_t *heap = map_heap(self->fd, MIB(64));

	free_object(self->fd, create_touched(self->fd, heap, MIB(8)));
	EXPECT_TRUE(EVENTUALLY(
		free_object(self->fd, create_touched(self->fd, heap, MIB(1))) &&
		resident_bytes(heap, MIB(64)) <= MIB(1)));
}

TEST_F(cache, is_preferred_to_a_purged_hole)
{
	uint8_t *heap = map_heap(self->fd, MIB(64));
	struct drm_gemgl_create objects[4];
	double freed_at;
	uint64_t offset;

	for (size_t i = 0; i < ARRAY_SIZE(objects); i++)
		objects[i] = create_touched(self->fd, heap,
					    i == 2 ? MIB(2) : MIB(1));
	free_object(self->fd, objects[0]);
	ASSERT_TRUE(EVENTUALLY(query(self->fd).client_cached == 0));

	freed_at = free_object(self->fd, objects[2]);
	offset = create(self->fd, MIB(1), 0).offset;
	EXPECT_TRUE(offset == objects[2].offset || !still_fresh(freed_at));
}

TEST_F(cache, holds_at_most_128_mib)
{
	uint8_t *heap = map_heap(self->fd, MIB(192));
	struct drm_gemgl_create small = create_touched(self->fd, heap, MIB(10));
	struct drm_gemgl_create large;
	double freed_at;
	uint64_t cached;

	create(self->fd, 1, 0);
	large = create_touched(self->fd, heap, MIB(130));
	freed_at = free_object(self->fd, small);
	free_object(self->fd, large);

	cached = query(self->fd).client_cached;
	EXPECT_TRUE(cached >= MIB(120) || !still_fresh(freed_at));
	EXPECT_LE(cached, MIB(128));
	EXPECT_LE(resident_bytes(heap, MIB(192)), cached);
}

TEST_F(cache, goes_back_under_memory_pressure)
{
	uint8_t *heap = map_heap(self->fd, MIB(64));
	struct drm_gemgl_create live = create_touched(self->fd, heap, MIB(1));

	free_object(self->fd, create_touched(self->fd, heap, MIB(8)));
	/* A shrinker gives up when it finds the heap locked, as by a tick. */
	for (int i = 0; i < 4 && query(self->fd).client_cached; i++)
		ASSERT_EQ(0, write_text("/proc/sys/vm/drop_caches", "2"));
	EXPECT_EQ(0, query(self->fd).client_cached);
	EXPECT_EQ(MIB(1), resident_bytes(heap, MIB(64)));
	EXPECT_EQ(1, heap[live.offset]);
}

/* More heaps than the shrinker looks at in one go. */
TEST_F(cache, of_many_clients_goes_back_under_memory_pressure)
{
	uint64_t cached = 1;
	int fds[50];

	for (size_t i = 0; i < ARRAY_SIZE(fds); i++)
		fds[i] = open_client();
	for (size_t i = 0; i < ARRAY_SIZE(fds); i++)
		free_object(fds[i],
			    create_touched(fds[i], map_heap(fds[i], MIB(1)),
					   4 * PAGE));

	for (int pass = 0; pass < 10 && cached; pass++) {
		ASSERT_EQ(0, write_text("/proc/sys/vm/drop_caches", "2"));
		cached = 0;
		for (size_t i = 0; i < ARRAY_SIZE(fds); i++)
			cached += query(fds[i]).client_cached;
	}
	EXPECT_EQ(0, cached);
}

TEST_HARNESS_MAIN
