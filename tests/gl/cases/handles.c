// SPDX-License-Identifier: MIT
/* A store has one handle of its own, and a name without a store has none. */
#include "targets.h"
#include "test.h"

TEST(each_store_has_its_own, EVERY_API)
{
	static const GLsizeiptr sizes[] = { 1, 1, 63, 64, 65, 4096, 4097, MIB };
	uint32_t handles[ARRAY_SIZE(sizes)];
	GLuint names[ARRAY_SIZE(sizes)];
	uint64_t bytes = 0;

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		names[i] = buffer_create(GL_ARRAY_BUFFER, sizes[i], NULL);
		bytes += sizes[i];
		CHECK_HANDLES(i + 1);
		CHECK_EQ(live_bytes(), bytes);
		handles[i] = gemgl_buffer_handle(names[i]);
		CHECK(handles[i]);
		for (size_t j = 0; j < i; j++)
			CHECK(handles[j] != handles[i]);
	}
	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		CHECK(!on_kernel || kernel_has_handle(handles[i]));
		buffer_delete(names[i]);
		CHECK(!on_kernel || !kernel_has_handle(handles[i]));
		bytes -= sizes[i];
		CHECK_EQ(live_bytes(), bytes);
	}
}

TEST(every_target_can_make_a_store, EVERY_API)
{
	for (int i = 0; i < TARGET_COUNT; i++) {
		GLuint name;

		if (!(targets[i].apis & current->flags))
			continue;
		set_step("target %#x", targets[i].target);
		name = buffer_create(targets[i].target, 100, NULL);
		CHECK_HANDLES(1);
		buffer_delete(name);
		CHECK_HANDLES(0);
	}
}

TEST(every_command_that_makes_a_store, COMPAT)
{
	GLuint names[6];

	glGenBuffers(4, names);
	glCreateBuffers(2, names + 4);
	CHECK_HANDLES(0);
	glBindBufferARB(GL_ARRAY_BUFFER, names[0]);
	glBufferDataARB(GL_ARRAY_BUFFER, 1, NULL, GL_STREAM_COPY);
	glBindBuffer(GL_ARRAY_BUFFER, names[1]);
	glBufferStorage(GL_ARRAY_BUFFER, 2, NULL, GL_CLIENT_STORAGE_BIT);
	glNamedBufferDataEXT(names[2], 4, NULL, GL_STATIC_DRAW);
	glNamedBufferStorageEXT(names[3], 8, NULL, 0);
	glNamedBufferData(names[4], 16, NULL, GL_STATIC_DRAW);
	glNamedBufferStorage(names[5], 32, NULL, 0);
	CHECK_HANDLES(6);
	CHECK_EQ(live_bytes(), 63);
	glDeleteBuffers(6, names);
	CHECK_HANDLES(0);
}

TEST(a_new_store_replaces_the_old, EVERY_API)
{
	buffer_create(GL_ARRAY_BUFFER, 100, NULL);
	glBufferData(GL_ARRAY_BUFFER, 5000, NULL, GL_STATIC_DRAW);
	CHECK_HANDLES(1);
	CHECK_EQ(live_bytes(), 5000);
	glBufferData(GL_ARRAY_BUFFER, -1, NULL, GL_STATIC_DRAW);
	CHECK_ERROR(GL_INVALID_VALUE);
	CHECK_EQ(live_bytes(), 5000);
}

TEST(resized_to_zero_and_deleted, EVERY_API)
{
	GLuint name = paint_create(RED), bystander;

	CHECK_EQ(route_paint(BY_VERTICES, name), RED);
	glBindBuffer(GL_ARRAY_BUFFER, name);
	glBufferData(GL_ARRAY_BUFFER, 0, NULL, GL_STATIC_DRAW);
	glFinish();
	CHECK_HANDLES(0);
	CHECK_EQ(gemgl_buffer_handle(name), 0);
	CHECK(glIsBuffer(name));

	/* It is likely to get the number of the handle that was closed. */
	bystander = paint_create(GREEN);
	buffer_delete(name);
	CHECK_HANDLES(1);
	CHECK_EQ(route_paint(BY_VERTICES, bystander), GREEN);
}

TEST(counted_with_no_context, 0)
{
	struct context *context;
	GLuint name;

	CHECK_EQ(gemgl_buffer_handle(1), 0);
	CHECK_EQ(gemgl_live_handles(), 0);
	context = context_create(CORE, NULL);
	name = buffer_create(GL_ARRAY_BUFFER, 100, NULL);
	context_use(NULL);
	buffer_delete(name);
	CHECK_HANDLES(1);
	CHECK_EQ(live_bytes(), 100);
	CHECK_EQ(gemgl_buffer_handle(name), 0);
	context_use(context);
	CHECK(gemgl_buffer_handle(name));
}

TEST(two_hundred_thousand_live_buffers, CORE)
{
	static GLuint names[200000];
	const GLsizei count = ARRAY_SIZE(names);

	glGenBuffers(count, names);
	for (GLsizei i = 0; i < count; i++) {
		struct paint paint = paint_of(0xff000000 | i);

		glBindBuffer(GL_ARRAY_BUFFER, names[i]);
		glBufferData(GL_ARRAY_BUFFER, sizeof(paint), &paint,
			     GL_STATIC_DRAW);
	}
	CHECK_ERROR(GL_NO_ERROR);
	CHECK_HANDLES(count);
	for (GLsizei i = 0; i < count; i += 7) {
		uint32_t color = 0;

		glGetNamedBufferSubData(names[i], 0, sizeof(color), &color);
		CHECK_EQ(color, 0xff000000 | i);
	}
	CHECK_EQ(route_paint(BY_INDICES, names[count - 1]),
		 0xff000000 | (count - 1));
	glFinish();

	for (GLsizei i = 0; i < count; i += 10)
		buffer_delete(names[i]);
	CHECK_HANDLES(count - count / 10);
	glDeleteBuffers(count, names);
	CHECK_HANDLES(0);
}
