// SPDX-License-Identifier: MIT
/* What stores hold, and how much memory is behind them. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "test.h"

#define CACHE_LIMIT (128 * MIB)
/* What Mesa and the C library may add while a case measures. */
#define SLACK (12 * MIB)

static GLuint create_filled(GLsizeiptr size)
{
	GLuint name = buffer_create(GL_ARRAY_BUFFER, size, NULL);
	void *map =
		glMapBufferRange(GL_ARRAY_BUFFER, 0, size, GL_MAP_WRITE_BIT);

	CHECK(map);
	CHECK_EQ((uintptr_t)map % 64, 0);
	memset(map, 0xa5, size);
	glUnmapBuffer(GL_ARRAY_BUFFER);
	return name;
}

/* A store with no data, where one full of other bytes has just been. */
static GLuint create_over_old_bytes(GLsizeiptr size)
{
	buffer_delete(create_filled(size));
	return buffer_create(GL_ARRAY_BUFFER, size, NULL);
}

static void check_zero_except(GLsizeiptr size, GLintptr start, GLintptr end)
{
	const uint8_t *map =
		glMapBufferRange(GL_ARRAY_BUFFER, 0, size, GL_MAP_READ_BIT);

	CHECK(map);
	for (GLintptr i = 0; i < size; i++)
		if (map[i] != (i >= start && i < end ? 0xff : 0))
			FAIL("byte %ld is %#x", (long)i, map[i]);
	glUnmapBuffer(GL_ARRAY_BUFFER);
}

enum writer {
	NOTHING,
	SUB_DATA,
	MAP,
	COPY,
	CLEAR,
	PACK,
	WRITER_COUNT
};

static void write_ones(enum writer writer, GLintptr offset)
{
	static const uint32_t ones = UINT32_MAX;
	GLuint name = get_integer(GL_ARRAY_BUFFER_BINDING);
	uint8_t *map;

	switch (writer) {
	case SUB_DATA:
		glBufferSubData(GL_ARRAY_BUFFER, offset, 4, &ones);
		break;
	case MAP:
		/* The rest of the range is mapped and never written. */
		map = glMapBufferRange(GL_ARRAY_BUFFER, offset, 8,
				       GL_MAP_WRITE_BIT);
		CHECK(map);
		memcpy(map, &ones, 4);
		glUnmapBuffer(GL_ARRAY_BUFFER);
		break;
	case COPY:
		name = buffer_create(GL_COPY_READ_BUFFER, 4, &ones);
		glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_ARRAY_BUFFER, 0,
				    offset, 4);
		buffer_delete(name);
		break;
	case CLEAR:
		glClearBufferSubData(GL_ARRAY_BUFFER, GL_R32UI, offset, 4,
				     GL_RED_INTEGER, GL_UNSIGNED_INT, &ones);
		break;
	case PACK:
		glClearColor(1, 1, 1, 1);
		glClear(GL_COLOR_BUFFER_BIT);
		glBindBuffer(GL_PIXEL_PACK_BUFFER, name);
		glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE,
			     BUFFER_OFFSET(offset));
		break;
	default:
		break;
	}
}

TEST(bytes_never_written_read_as_zero, DESKTOP)
{
	static const GLsizeiptr sizes[] = { 24, 1000, 4096, 300 * KIB };

	for (size_t i = 0; i < ARRAY_SIZE(sizes) * WRITER_COUNT * 3; i++) {
		GLsizeiptr size = sizes[i / 3 / WRITER_COUNT];
		enum writer writer = i / 3 % WRITER_COUNT;
		GLintptr offset = (GLintptr)(i % 3) * (size - 8) / 2;
		GLuint name = create_over_old_bytes(size);

		set_step("writer %d at %ld of %ld", writer, (long)offset,
			 (long)size);
		write_ones(writer, offset);
		check_zero_except(size, offset, offset + (writer ? 4 : 0));
		buffer_delete(name);
	}
}

TEST(every_reader_sees_the_zeros, DESKTOP)
{
	uint32_t word = 1;
	GLuint name = create_over_old_bytes(256);

	glGetBufferSubData(GL_ARRAY_BUFFER, 100, 4, &word);
	CHECK_EQ(word, 0);
	buffer_delete(name);

	name = create_over_old_bytes(256);
	buffer_create(GL_COPY_WRITE_BUFFER, 4, "abc");
	glCopyBufferSubData(GL_ARRAY_BUFFER, GL_COPY_WRITE_BUFFER, 100, 0, 4);
	CHECK_EQ(buffer_word(GL_COPY_WRITE_BUFFER, 0), 0);
	buffer_delete(name);

	CHECK_EQ(route_paint(BY_UNIFORM, create_over_old_bytes(256)), 0);
}

TEST(a_new_store_does_not_show_the_last_one, EVERY_API)
{
	create_filled(1000);
	glBufferData(GL_ARRAY_BUFFER, 1000, NULL, GL_STATIC_DRAW);
	check_zero_except(1000, 0, 0);
	create_filled(1000);
	glBufferStorage(GL_ARRAY_BUFFER, 1000, NULL, GL_MAP_READ_BIT);
	check_zero_except(1000, 0, 0);
}

TEST(fresh_memory_is_not_touched_until_it_is_used, CORE)
{
	int64_t before = resident_bytes();

	buffer_create(GL_ARRAY_BUFFER, 64 * MIB, NULL);
	glBufferSubData(GL_ARRAY_BUFFER, 0, 4, "abc");
	CHECK_ERROR(GL_NO_ERROR);
	CHECK_LE(resident_bytes() - before, SLACK);
}

TEST(reused_memory_is_not_cleared_at_allocation, CORE | EMBEDDED_ONLY)
{
	FILE *references = fopen("/proc/self/clear_refs", "we");
	uint64_t touched;

	buffer_delete(create_filled(96 * MIB));
	CHECK(references && fputs("1", references) >= 0 && !fclose(references));
	buffer_create(GL_ARRAY_BUFFER, 96 * MIB, NULL);
	glBufferSubData(GL_ARRAY_BUFFER, 0, 4, "abc");
	CHECK(read_proc_value("/proc/self/smaps_rollup", "Referenced",
			      &touched));
	/* The pages of libraries count too, when other processes use them. */
	CHECK_LE(touched, 80 * MIB);
}

TEST(drawing_makes_no_second_copy, CORE)
{
	struct paint paint = paint_of(GREEN);
	GLuint name = paint_create(RED);
	int64_t before;

	CHECK_EQ(route_paint(BY_INDICES, name), RED);
	CHECK_EQ(route_paint(BY_STORAGE, name), RED);
	before = resident_bytes();
	name = create_filled(32 * MIB);
	glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof(paint), &paint);
	CHECK_EQ(route_paint(BY_INDICES, name), GREEN);
	CHECK_EQ(route_paint(BY_STORAGE, name), GREEN);
	CHECK_LE(resident_bytes() - before, 32 * MIB + SLACK);
}

TEST(the_renderer_uses_the_memory_that_is_mapped, EVERY_API)
{
	const GLbitfield flags = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT |
				 GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
	GLuint name = buffer_create(GL_ARRAY_BUFFER, 0, NULL);
	struct paint *map;

	glBufferStorage(GL_ARRAY_BUFFER, sizeof(*map), NULL, flags);
	map = glMapBufferRange(GL_ARRAY_BUFFER, 0, sizeof(*map), flags);
	CHECK(map);
	*map = paint_of(RED);
	CHECK_EQ(route_paint(BY_INDICES, name), RED);
	*map = paint_of(GREEN);
	CHECK_EQ(route_paint(BY_INDICES, name), GREEN);
	draw_writing_to(name, BLUE);
	glFinish();
	CHECK_EQ(map->color, BLUE);
}

static int64_t cached_bytes(int64_t resident_before)
{
	int64_t resident = resident_bytes() - resident_before - SLACK;
	int64_t counted =
		on_kernel ? (int64_t)fdinfo_total("gemgl-cached-bytes") : 0;

	return resident > counted ? resident : counted;
}

TEST(freed_pages_are_bounded_and_go_back_when_idle, CORE)
{
	int64_t before = resident_bytes();
	GLuint names[20];

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		names[i] = create_filled(8 * MIB);
	CHECK_GE(resident_bytes() - before, 160 * MIB - SLACK);
	glDeleteBuffers(ARRAY_SIZE(names), names);
	CHECK_EQ(live_bytes(), 0);
	CHECK_LE(cached_bytes(before), CACHE_LIMIT);

	/* No GL call may be needed. The wait is long for loaded machines. */
	for (int i = 0; i < 300 && cached_bytes(before) > 0; i++)
		usleep(100000);
	CHECK_LE(cached_bytes(before), 0);
	buffer_create(GL_ARRAY_BUFFER, MIB, NULL);
	check_zero_except(MIB, 0, 0);
}
