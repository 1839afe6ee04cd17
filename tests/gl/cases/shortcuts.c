// SPDX-License-Identifier: MIT
/* Commands that Mesa hears of late, or never, must not look any different. */
#include "test.h"

#define BLOCK 256L

static const struct {
	enum route route;
	GLenum target, binding, start, size;
} indexed[] = {
#define INDEXED(route, name)                                              \
	{                                                                 \
		route, GL_##name##_BUFFER, GL_##name##_BUFFER_BINDING,    \
			GL_##name##_BUFFER_START, GL_##name##_BUFFER_SIZE \
	}
	INDEXED(BY_UNIFORM, UNIFORM),
	INDEXED(BY_STORAGE, SHADER_STORAGE),
	INDEXED(BY_ATOMIC, ATOMIC_COUNTER),
};

static void write_word(GLenum target, GLintptr offset, uint32_t word)
{
	glBufferSubData(target, offset, sizeof(word), &word);
}

/* Red, green and blue blocks, which Mesa knows already. */
static GLuint create_blocks(GLenum target)
{
	GLuint name = buffer_create(target, 3 * BLOCK, NULL);

	write_word(target, 0, RED);
	write_word(target, BLOCK, GREEN);
	write_word(target, 2 * BLOCK, BLUE);
	glBindBufferBase(target, 0, name);
	return name;
}

static uint32_t draw(enum route route)
{
	route_draw(route);
	return take_frame();
}

TEST(the_last_range_bound_is_drawn_and_reported, EVERY_API)
{
	for (size_t i = 0; i < ARRAY_SIZE(indexed); i++) {
		GLenum target = indexed[i].target;
		GLuint first = create_blocks(target);
		GLuint second = create_blocks(target);

		set_step("%s", route_name(indexed[i].route));
		glBindBufferRange(target, 0, second, 2 * BLOCK, BLOCK);
		glBindBufferRange(target, 0, first, BLOCK, BLOCK);
		CHECK_EQ(draw(indexed[i].route), GREEN);

		glBindBufferRange(target, 0, second, 2 * BLOCK, 16);
		CHECK_EQ(get_indexed(indexed[i].start, 0), 2 * BLOCK);
		glBindBufferRange(target, 0, second, 2 * BLOCK, 32);
		CHECK_EQ(get_indexed(indexed[i].size, 0), 32);
		glBindBufferBase(target, 0, first);
		CHECK_EQ(get_indexed(indexed[i].binding, 0), first);
		CHECK_EQ(get_integer(indexed[i].binding), first);
		CHECK_EQ(draw(indexed[i].route), RED);
	}
}

TEST(a_refused_range_leaves_the_one_before, COMPAT | CORE | ES)
{
	for (size_t i = 0; i < ARRAY_SIZE(indexed); i++) {
		GLenum target = indexed[i].target;
		GLuint name = create_blocks(target);

		set_step("%s", route_name(indexed[i].route));
		glBindBufferRange(target, 0, name, BLOCK, BLOCK);
		glBindBufferRange(target, 0, name, 2, BLOCK);
		CHECK_ERROR(GL_INVALID_VALUE);
		glBindBufferRange(target, 0, name, 0, 0);
		CHECK_ERROR(GL_INVALID_VALUE);
		glBindBufferRange(target, 4000, name, 0, BLOCK);
		CHECK_ERROR(GL_INVALID_VALUE);
		CHECK_EQ(draw(indexed[i].route), GREEN);
	}
}

TEST(a_range_that_was_never_drawn_gives_way, COMPAT | CORE)
{
	GLuint gone = create_blocks(GL_UNIFORM_BUFFER);
	GLuint name = create_blocks(GL_UNIFORM_BUFFER), unknown = 4242;

	glBindBufferRange(GL_UNIFORM_BUFFER, 0, name, BLOCK, BLOCK);
	glBindBuffersBase(GL_UNIFORM_BUFFER, 0, 1, &name);
	CHECK_EQ(draw(BY_UNIFORM), RED);

	glBindBufferRange(GL_UNIFORM_BUFFER, 0, gone, BLOCK, BLOCK);
	glBindBuffersBase(GL_UNIFORM_BUFFER, 0, 1, &unknown);
	CHECK_ERROR(GL_INVALID_OPERATION);
	CHECK_EQ(draw(BY_UNIFORM), GREEN);

	glBindBufferRange(GL_UNIFORM_BUFFER, 1, name, BLOCK, BLOCK);
	glBindBufferRange(GL_UNIFORM_BUFFER, 2, gone, BLOCK, BLOCK);
	glBindBufferBase(GL_UNIFORM_BUFFER, 1, 0);
	buffer_delete(gone);
	CHECK_EQ(get_indexed(GL_UNIFORM_BUFFER_BINDING, 1), 0);
	CHECK_EQ(get_indexed(GL_UNIFORM_BUFFER_BINDING, 2), 0);
}

/* A scissored clear makes llvmpipe 22.3 copy the uniforms, out of our sight. */
static void have_mesa_look_at_uniforms(void)
{
	glEnable(GL_SCISSOR_TEST);
	glScissor(0, 0, 1, 1);
	glClear(GL_COLOR_BUFFER_BIT);
	glDisable(GL_SCISSOR_TEST);
}

static void have_mesa_begin_a_scene(void)
{
	GLuint query;

	glGenQueries(1, &query);
	glBeginQuery(GL_ANY_SAMPLES_PASSED, query);
	glEndQuery(GL_ANY_SAMPLES_PASSED);
}

TEST(the_last_of_several_writes_is_drawn, EVERY_API)
{
	void (*const between[])(void) = { have_mesa_look_at_uniforms,
					  have_mesa_begin_a_scene };
	GLuint other = create_blocks(GL_UNIFORM_BUFFER);

	create_blocks(GL_UNIFORM_BUFFER);
	glBindBuffer(GL_COPY_WRITE_BUFFER, other);
	for (size_t i = 0; i < 2 * ARRAY_SIZE(between); i++) {
		set_step("round %zu", i);
		draw(BY_UNIFORM);
		write_word(GL_UNIFORM_BUFFER, 0, BLUE);
		between[i / 2]();
		write_word(GL_UNIFORM_BUFFER, 0, GREEN);
		if (i % 2)
			write_word(GL_COPY_WRITE_BUFFER, 0, RED);
		CHECK_EQ(draw(BY_UNIFORM), GREEN);
	}
}

TEST(a_write_after_a_draw_does_not_reach_it, EVERY_API)
{
	for (enum route route = 0; route < ROUTE_COUNT; route++) {
		struct paint red = paint_of(RED), green = paint_of(GREEN);
		GLuint name = paint_create(BLUE);

		set_step("%s", route_name(route));
		route_bind(route, name);
		draw(route);
		glBindBuffer(GL_COPY_WRITE_BUFFER, name);
		glBufferSubData(GL_COPY_WRITE_BUFFER, 0, sizeof(green), &green);
		route_draw(route);
		glBufferSubData(GL_COPY_WRITE_BUFFER, 0, sizeof(red), &red);
		CHECK_EQ(take_frame(), GREEN);
		route_unbind(route);
	}
}

TEST(mapped_vertices_cannot_become_pixels, COMPAT | CORE | ES)
{
	GLuint name = paint_create(GREEN);

	route_bind(BY_VERTICES, name);
	CHECK_EQ(draw(BY_VERTICES), GREEN);
	glBindBuffer(GL_PIXEL_PACK_BUFFER, name);
	CHECK(glMapBufferRange(GL_PIXEL_PACK_BUFFER, 0, 4, GL_MAP_WRITE_BIT));
	glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
	CHECK_ERROR(GL_INVALID_OPERATION);
	CHECK(glUnmapBuffer(GL_PIXEL_PACK_BUFFER));
	glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
	CHECK_ERROR(GL_NO_ERROR);
}
