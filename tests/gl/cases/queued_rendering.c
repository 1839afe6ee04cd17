// SPDX-License-Identifier: MIT
/* Stores that change or go while a draw that uses them has not finished. */
#include <pthread.h>
#include <stdlib.h>

#include "test.h"

/* Fills whatever memory was just freed with red, then frees it again. */
static void reuse_freed_memory(void)
{
	GLuint names[8];

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		names[i] = paint_create(RED);
	glDeleteBuffers(ARRAY_SIZE(names), names);
}

static void for_each_route(void (*check)(enum route route, GLuint name))
{
	for (enum route route = 0; route < ROUTE_COUNT; route++) {
		GLuint name = paint_create(GREEN);

		set_step("%s", route_name(route));
		route_bind(route, name);
		route_draw(route);
		check(route, name);
		glFinish();
		CHECK_ERROR(GL_NO_ERROR);
		CHECK_HANDLES(0);
	}
}

static void check_delete(enum route route, GLuint name)
{
	buffer_delete(name);
	route_unbind(route);
	reuse_freed_memory();
	CHECK_EQ(take_frame(), GREEN);
}

TEST(deleted_right_after_a_draw, EVERY_API)
{
	for_each_route(check_delete);
}

/* With its command thread, Mesa would draw after the call has returned. */
TEST(deleted_right_after_a_draw_with_glthread, 0)
{
	setenv("mesa_glthread", "true", 1);
	context_create(CORE, NULL);
	/* Mesa may remark on the variable. */
	take_stderr();
	for_each_route(check_delete);
}

static void check_new_store(enum route route, GLuint name)
{
	paint_store(name, BLUE, sizeof(struct paint));
	reuse_freed_memory();
	CHECK_EQ(take_frame(), GREEN);

	/* The binding that was there before now leads to the new store. */
	route_draw(route);
	paint_store(name, RED, 8 * KIB);
	reuse_freed_memory();
	CHECK_EQ(take_frame(), BLUE);
	glFinish();
	CHECK_HANDLES(1);
	CHECK_EQ(live_bytes(), 8 * KIB);
	route_unbind(route);
	buffer_delete(name);
}

TEST(given_a_new_store_right_after_a_draw, EVERY_API)
{
	for_each_route(check_new_store);
}

static void check_writes(enum route route, GLuint name)
{
	struct paint paint = paint_of(BLUE), *map;

	glBindBuffer(GL_COPY_WRITE_BUFFER, name);
	glBufferSubData(GL_COPY_WRITE_BUFFER, 0, sizeof(paint), &paint);
	CHECK_EQ(take_frame(), GREEN);
	route_draw(route);
	map = glMapBufferRange(GL_COPY_WRITE_BUFFER, 0, sizeof(paint),
			       GL_MAP_WRITE_BIT);
	CHECK(map);
	*map = paint_of(RED);
	glUnmapBuffer(GL_COPY_WRITE_BUFFER);
	CHECK_EQ(take_frame(), BLUE);

	/* With nothing between the draws but the write. */
	route_draw(route);
	glBufferSubData(GL_COPY_WRITE_BUFFER, 0, sizeof(paint), &paint);
	route_draw(route);
	CHECK_EQ(take_frame(), BLUE);
	route_unbind(route);
	buffer_delete(name);
}

/* Plain Mesa 22.3 fails this for a store that was not made as storage. */
TEST(writes_are_ordered_with_draws, EVERY_API)
{
	for_each_route(check_writes);
}

TEST(reads_wait_for_a_shader_that_writes, EVERY_API)
{
	GLuint name = paint_create(RED);

	glBindBuffer(GL_COPY_READ_BUFFER, name);
	draw_writing_to(name, GREEN);
	glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
	CHECK_EQ(buffer_word(GL_COPY_READ_BUFFER, 0), GREEN);

	buffer_create(GL_COPY_WRITE_BUFFER, 4, NULL);
	draw_writing_to(name, BLUE);
	glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
	glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 0, 0, 4);
	CHECK_EQ(buffer_word(GL_COPY_WRITE_BUFFER, 0), BLUE);
}

/*
 * A context that is released gets flushed. To keep a draw queued, its context
 * stays current while another context works on a thread of its own.
 */
static struct {
	struct context *context;
	void (*work)(GLuint name);
	GLuint name;
} elsewhere;

static void *work_elsewhere(void *unused)
{
	context_use(elsewhere.context);
	elsewhere.work(elsewhere.name);
	glFinish();
	CHECK_ERROR(GL_NO_ERROR);
	context_use(NULL);
	return NULL;
}

static void in_other_context(void (*work)(GLuint name), GLuint name)
{
	pthread_t thread;

	elsewhere.work = work;
	elsewhere.name = name;
	CHECK(!pthread_create(&thread, NULL, work_elsewhere, NULL));
	CHECK(!pthread_join(thread, NULL));
}

static void create_other_context(void)
{
	struct context *first = current;

	elsewhere.context = context_create_shared();
	context_use(first);
}

static void delete_and_reuse(GLuint name)
{
	buffer_delete(name);
	glFinish();
	reuse_freed_memory();
}

static void replace_and_reuse(GLuint name)
{
	paint_store(name, RED, 8 * KIB);
	glFinish();
	reuse_freed_memory();
}

static void check_delete_elsewhere(enum route route, GLuint name)
{
	route_unbind(route);
	in_other_context(delete_and_reuse, name);
	CHECK_EQ(take_frame(), GREEN);
}

TEST(deleted_while_queued_in_another_context, EVERY_API)
{
	create_other_context();
	for_each_route(check_delete_elsewhere);
}

static void check_new_store_elsewhere(enum route route, GLuint name)
{
	in_other_context(replace_and_reuse, name);
	CHECK_EQ(take_frame(), GREEN);
	/* GL shows another context's change from the next bind on. */
	route_unbind(route);
	CHECK_EQ(route_paint(route, name), RED);
	buffer_delete(name);
}

TEST(given_a_new_store_while_queued_in_another_context, EVERY_API)
{
	create_other_context();
	for_each_route(check_new_store_elsewhere);
}

/*
 * Without a new bind GL allows the old contents or the new, but the memory
 * of some other buffer is neither.
 */
static void check_draw_without_new_bind(enum route route, GLuint name)
{
	GLuint bystanders[8];
	uint32_t color;

	in_other_context(replace_and_reuse, name);
	glFinish();
	for (size_t i = 0; i < ARRAY_SIZE(bystanders); i++)
		bystanders[i] = paint_create(BLUE);
	route_draw(route);
	color = take_frame();
	CHECK(color == GREEN || color == RED);
	route_unbind(route);
	buffer_delete(name);
	glDeleteBuffers(ARRAY_SIZE(bystanders), bystanders);
}

TEST(a_binding_outlives_a_store_replaced_elsewhere, EVERY_API)
{
	create_other_context();
	for_each_route(check_draw_without_new_bind);
}

static GLuint successors[8];

static void delete_and_keep_successors(GLuint name)
{
	buffer_delete(name);
	glFinish();
	for (size_t i = 0; i < ARRAY_SIZE(successors); i++)
		successors[i] = paint_create(GREEN);
}

TEST(a_queued_write_does_not_reach_a_newer_buffer, EVERY_API)
{
	GLuint name = paint_create(BLUE);

	create_other_context();
	draw_writing_to(name, RED);
	in_other_context(delete_and_keep_successors, name);
	glFinish();
	CHECK_HANDLES(ARRAY_SIZE(successors));
	for (size_t i = 0; i < ARRAY_SIZE(successors); i++) {
		glBindBuffer(GL_ARRAY_BUFFER, successors[i]);
		CHECK_EQ(buffer_word(GL_ARRAY_BUFFER, 0), GREEN);
	}
}

TEST(destroying_the_context_ends_its_use, EVERY_API)
{
	struct context *first = current, *second = context_create_shared();
	GLuint name = paint_create(BLUE);

	draw_writing_to(name, RED);
	context_use(first);
	buffer_delete(name);
	context_destroy(second);
	CHECK_HANDLES(0);
}

TEST(a_finished_draw_holds_nothing, EVERY_API)
{
	GLuint name = paint_create(GREEN);

	route_bind(BY_STORAGE, name);
	route_draw(BY_STORAGE);
	glFinish();
	buffer_delete(name);
	CHECK_HANDLES(0);
}
