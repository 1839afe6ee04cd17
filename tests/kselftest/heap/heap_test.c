// SPDX-License-Identifier: MIT
/* The heap: its mappings, its allocator, and the end of a client. */
#include "../lib/fixture.h"

TWO_CLIENTS(heap, RENDER_NODE)

TEST_F(heap, mapping_must_be_shared_and_inside)
{
	uint64_t start = query(self->fd).heap_mmap_offset;
	uint64_t end = start + query(self->fd).heap_size;

	EXPECT_EQ(0, try_map(self->fd, start, end - start, MAP_SHARED));
	EXPECT_EQ(0, try_map(self->fd, end - PAGE, PAGE, MAP_SHARED));
	EXPECT_EQ(-EINVAL, try_map(self->fd, start, PAGE, MAP_PRIVATE));
	EXPECT_EQ(-EINVAL, try_map(self->fd, end - PAGE, 2 * PAGE, MAP_SHARED));
	EXPECT_EQ(-EINVAL, try_map(self->fd, end, PAGE, MAP_SHARED));
	EXPECT_EQ(-EINVAL, try_map(self->fd, 1ull << 62, PAGE, MAP_SHARED));
	EXPECT_EQ(-EINVAL,
		  try_map(self->fd, start - PAGE, 2 * PAGE, MAP_SHARED));
	EXPECT_EQ(-EINVAL, try_map(self->fd, 0, PAGE, MAP_SHARED));
}

TEST_F(heap, windows_and_aliases_show_the_same_bytes)
{
	struct drm_gemgl_create object = create(self->fd, 3 * PAGE, OWN_PAGES);
	uint64_t second =
		query(self->fd).heap_mmap_offset + object.offset + PAGE;
	uint8_t *window = map(self->fd, second, PAGE);
	uint8_t *alias = mremap(window, 0, PAGE, MREMAP_MAYMOVE);

	ASSERT_NE(MAP_FAILED, alias);
	memset(map_heap(self->fd, MIB(1)) + object.offset + PAGE, 0x5a, PAGE);
	EXPECT_TRUE(all_bytes_are(window, PAGE, 0x5a));
	EXPECT_TRUE(all_bytes_are(alias, PAGE, 0x5a));
}

TEST_F(heap, own_pages_are_not_shared_with_neighbours)
{
	uint64_t page;

	create(self->fd, 1, 0);
	page = create(self->fd, 1, OWN_PAGES).offset / PAGE;
	for (int i = 0; i < 200; i++)
		ASSERT_NE(page, create(self->fd, 64, 0).offset / PAGE);
}

TEST_F(heap, fresh_objects_are_reported_zeroed_and_take_no_pages)
{
	const uint64_t sizes[] = { 1, 100, 5000, 64, KIB(100), MIB(20) + 1 };
	uint8_t *heap = map_heap(self->fd, MIB(64));

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++)
		EXPECT_EQ(DRM_GEMGL_CREATED_ZEROED,
			  create(self->fd, sizes[i], 0).out_flags);
	EXPECT_EQ(0, resident_bytes(heap, MIB(64)));
}

TEST_F(heap, a_few_old_pages_do_not_spoil_a_large_object)
{
	struct drm_gemgl_create object = create(self->fd, KIB(256), 0);
	uint8_t *heap = map_heap(self->fd, MIB(64));

	memset(heap + object.offset, 1, KIB(256));
	ASSERT_EQ(0, gem_close(self->fd, object.handle));

	object = create(self->fd, MIB(32), 0);
	EXPECT_EQ(DRM_GEMGL_CREATED_ZEROED, object.out_flags);
	EXPECT_TRUE(all_bytes_are(heap + object.offset, MIB(1), 0));
}

TEST_F(heap, holes_are_merged_and_reused)
{
	struct drm_gemgl_create objects[5];

	for (size_t i = 0; i < ARRAY_SIZE(objects); i++)
		objects[i] = create(self->fd, MIB(1), 0);

	ASSERT_EQ(0, gem_close(self->fd, objects[2].handle));
	EXPECT_EQ(objects[2].offset, create(self->fd, MIB(1), 0).offset);

	ASSERT_EQ(0, gem_close(self->fd, objects[1].handle));
	ASSERT_EQ(0, gem_close(self->fd, objects[3].handle));
	ASSERT_EQ(0, gem_close(self->fd, objects[2].handle));
	EXPECT_EQ(objects[1].offset, create(self->fd, MIB(3), 0).offset);
}

/* Each object is filled with its slot's number, so an overlap shows. */
TEST_F(heap, random_objects_never_overlap_and_stay_compact)
{
	struct drm_gemgl_create slots[255] = {};
	uint8_t *heap = map_heap(self->fd, MIB(64));
	uint64_t random = 1, live = 0, peak = 0, top = 0, zeroed = 0;

	for (uint32_t step = 0, steps = scaled(6000); step < steps; step++) {
		uint8_t slot = next_random(&random) % ARRAY_SIZE(slots);
		struct drm_gemgl_create *object = &slots[slot];
		uint32_t scale = 1u << next_random(&random) % 19;

		/* Leaves holes with and without cached pages to be merged. */
		if (step == steps / 2)
			MUST(!write_text("/proc/sys/vm/drop_caches", "2"));

		if (object->handle) {
			ASSERT_TRUE(all_bytes_are(heap + object->offset,
						  object->size, slot + 1));
			ASSERT_EQ(0, gem_close(self->fd, object->handle));
			live -= object->size;
			object->handle = 0;
			continue;
		}

		*object = create(self->fd, 1 + next_random(&random) % scale,
				 next_random(&random) % 8 ? 0 : OWN_PAGES);
		if (object->out_flags & DRM_GEMGL_CREATED_ZEROED) {
			ASSERT_TRUE(all_bytes_are(heap + object->offset,
						  object->size, 0));
			zeroed++;
		}
		memset(heap + object->offset, slot + 1, object->size);
		live += object->size;
		if (live > peak)
			peak = live;
		if (object->offset + object->size > top)
			top = object->offset + object->size;
	}
	EXPECT_GT(zeroed, 0);
	EXPECT_LE(top, 2 * peak);
	EXPECT_EQ(live, query(self->fd).client_bytes);

	for (size_t i = 0; i < ARRAY_SIZE(slots); i++)
		MUST(!slots[i].handle || !gem_close(self->fd, slots[i].handle));
	EXPECT_TRUE(EVENTUALLY(resident_bytes(heap, MIB(64)) == 0));
}

/* More than vm.max_map_count, which stops a driver with a mapping for each. */
TEST_F(heap, many_objects)
{
	uint32_t count = scaled(70000);
	uint32_t batch = query(self->fd).max_batch;
	uint32_t *handles = calloc(count, sizeof(*handles));
	uint32_t *heap = (uint32_t *)map_heap(self->fd, count * 64ull);

	for (uint32_t i = 0; i < count; i++) {
		struct drm_gemgl_create object = create(self->fd, 64, 0);

		MUST(object.offset == i * 64ull);
		heap[object.offset / sizeof(*heap)] = handles[i] =
			object.handle;
	}
	EXPECT_HOLDS(self->fd, count, count * 64ull);
	EXPECT_EQ(handles[0], heap[0]);

	for (uint32_t done = 0, closed = 1; done < count && closed;
	     done += closed)
		EXPECT_EQ(0, close_batch(self->fd, handles + done,
					 count - done < batch ? count - done :
								batch,
					 &closed));
	EXPECT_HOLDS(self->fd, 0, 0);
	free(handles);
}

TEST_F(heap, clients_have_separate_heaps)
{
	uint8_t *mine = map_heap(self->fd, MIB(1));
	uint8_t *theirs = map_heap(self->other, MIB(1));

	memset(mine + create(self->fd, MIB(1), 0).offset, 0xaa, MIB(1));
	create(self->other, MIB(1), 0);
	EXPECT_TRUE(all_bytes_are(theirs, MIB(1), 0));
	memset(theirs, 0xbb, MIB(1));
	EXPECT_TRUE(all_bytes_are(mine, MIB(1), 0xaa));
}

TEST_F(heap, new_client_reads_zero_where_an_old_one_wrote)
{
	for (int round = 0; round < 3; round++) {
		int fd = open_client();
		uint8_t *heap = map_heap(fd, MIB(2));
		uint8_t *shareable =
			map(fd, create(fd, MIB(1), SHAREABLE).offset, MIB(1));

		create(fd, MIB(2), 0);
		EXPECT_TRUE(all_bytes_are(heap, MIB(2), 0));
		EXPECT_TRUE(all_bytes_are(shareable, MIB(1), 0));
		memset(heap, 0xee, MIB(2));
		memset(shareable, 0xee, MIB(1));
		munmap(heap, MIB(2));
		munmap(shareable, MIB(1));
		close(fd);
	}
}

TEST_F(heap, closing_the_file_releases_everything)
{
	uint8_t *heap = map_heap(self->fd, MIB(1));
	int copy = dup(self->fd);

	memset(heap + create(self->fd, MIB(1), 0).offset, 1, MIB(1));
	create(self->fd, 100, SHAREABLE);

	close(self->fd);
	EXPECT_EQ(MIB(1) + 100, vram_used());
	close(copy);
	EXPECT_EQ(0, vram_used());
	EXPECT_EQ(0, resident_bytes(heap, MIB(1)));
	EXPECT_TRUE(all_bytes_are(heap, MIB(1), 0));
}

TEST_F(heap, killed_client_is_released)
{
	pid_t child = fork();

	if (!child) {
		int fd = open_client();

		memset(map(fd, create(fd, PAGE, SHAREABLE).offset, PAGE), 1,
		       PAGE);
		memset(map_heap(fd, MIB(1)) + create(fd, MIB(1), 0).offset, 1,
		       MIB(1));
		pause();
	}
	ASSERT_TRUE(EVENTUALLY(vram_used() == MIB(1) + PAGE));
	kill(child, SIGKILL);
	EXPECT_EQ(128 + SIGKILL, wait_for(child));
	EXPECT_TRUE(EVENTUALLY(vram_used() == 0));
}

TEST_F(heap, forked_child_shares_the_client)
{
	uint8_t *bytes =
		map_heap(self->fd, PAGE) + create(self->fd, 64, 0).offset;
	pid_t child = fork();

	if (!child) {
		memset(bytes, 7, 64);
		_exit(0);
	}
	ASSERT_EQ(0, wait_for(child));
	EXPECT_HOLDS(self->fd, 1, 64);
	EXPECT_TRUE(all_bytes_are(bytes, 64, 7));
}

TEST_HARNESS_MAIN
