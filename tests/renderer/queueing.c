// SPDX-License-Identifier: MIT
/*
 * When Mesa touches pinned memory. A page is taken away as soon as gemgl would
 * free it, so a later access kills the process.
 */
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

#include "property.h"

#define FRAME_BYTES (FRAME_SIZE * FRAME_SIZE * 4L)

static void geometry_is_read_before_a_draw_returns(void)
{
	for (enum route route = 0; route <= BY_INDIRECT; route++) {
		char *page = pages_create(PAGE);
		GLuint twin = pin_paint(page, GREEN);

		set_step("%s", route_name(route));
		route_bind(route, twin);
		route_draw(route);
		page_forbid(page);
		route_unbind(route);
		CHECK_EQ(take_frame(), GREEN);
	}
}

/* This is how OpenGL 4.6 draws. */
static void a_draw_count_is_read_before_a_draw_returns(void)
{
	GLuint *count = (GLuint *)pages_create(PAGE);

	*count = 1;
	route_bind(BY_INDIRECT, pin_paint(pages_create(PAGE), GREEN));
	route_use_program(BY_INDIRECT);
	glBindBuffer(GL_PARAMETER_BUFFER, pin(count, sizeof(*count)));
	glMultiDrawElementsIndirectCountARB(
		GL_TRIANGLES, GL_UNSIGNED_INT,
		BUFFER_OFFSET(offsetof(struct paint, indirect)), 0, 1, 0);
	page_forbid(count);
	CHECK_EQ(take_frame(), GREEN);
}

static void pixels_move_before_a_transfer_returns(void)
{
	uint32_t *in = (uint32_t *)pages_create(PAGE);
	uint32_t *out = (uint32_t *)pages_create(PAGE);
	GLuint texture;

	glGenTextures(1, &texture);
	glBindTexture(GL_TEXTURE_2D, texture);
	glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, FRAME_SIZE, FRAME_SIZE);
	glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
	/* A queued draw to the texture invites Mesa to queue the rest. */
	route_bind(BY_VERTICES, pin_paint(pages_create(PAGE), RED));
	draw_vertices();

	in[0] = GREEN;
	glBindBuffer(GL_PIXEL_UNPACK_BUFFER, pin(in, FRAME_BYTES));
	glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, FRAME_SIZE, FRAME_SIZE, GL_RGBA,
			GL_UNSIGNED_BYTE, NULL);
	page_forbid(in);

	glBindBuffer(GL_PIXEL_PACK_BUFFER, pin(out, FRAME_BYTES));
	glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
	CHECK_EQ(out[0], GREEN);
	draw_vertices();
	glReadPixels(0, 0, FRAME_SIZE, FRAME_SIZE, GL_RGBA, GL_UNSIGNED_BYTE,
		     NULL);
	CHECK_EQ(out[FRAME_SIZE * FRAME_SIZE - 1], RED);
	page_forbid(out);
	glFinish();
}

static void feedback_is_written_before_a_draw_returns(void)
{
	const char *varying = "word";
	uint32_t *words = (uint32_t *)pages_create(PAGE);
	GLuint program = program_compile(
		"flat out uint word;"
		"void main() { word = 7u; gl_Position = vec4(0.0); }",
		"out vec4 result; void main() { result = vec4(0.0); }");

	glTransformFeedbackVaryings(program, 1, &varying,
				    GL_INTERLEAVED_ATTRIBS);
	program_link(program);
	glUseProgram(program);
	glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, pin(words, 64));
	glBeginTransformFeedback(GL_POINTS);
	glDrawArrays(GL_POINTS, 0, 1);
	CHECK_EQ(words[0], 7);
	page_forbid(words);
	glEndTransformFeedback();
	glFinish();
}

static void a_query_result_is_written_before_its_command_returns(void)
{
	uint32_t *words = (uint32_t *)pages_create(PAGE);
	GLuint query;

	glGenQueries(1, &query);
	route_bind(BY_VERTICES, pin_paint(pages_create(PAGE), RED));
	glBeginQuery(GL_SAMPLES_PASSED, query);
	draw_vertices();
	glEndQuery(GL_SAMPLES_PASSED);
	glBindBuffer(GL_QUERY_BUFFER, pin(words, 64));
	glGetQueryObjectuiv(query, GL_QUERY_RESULT, NULL);
	CHECK_EQ(words[0], FRAME_SIZE * FRAME_SIZE);
	page_forbid(words);
	glFinish();
}

static void a_dispatch_ends_before_it_returns(void)
{
	const char *source = "#version 450\n"
			     "layout(local_size_x = 1) in;"
			     "layout(std430) buffer S { uint sum; };"
			     "void main() { atomicAdd(sum, 1u); }";
	uint32_t *sum = (uint32_t *)pages_create(PAGE);
	uint32_t *groups = (uint32_t *)pages_create(PAGE);

	groups[0] = groups[1] = groups[2] = 32;
	glUseProgram(glCreateShaderProgramv(GL_COMPUTE_SHADER, 1, &source));
	glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, pin(sum, 64));
	glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, pin(groups, 64));
	glDispatchComputeIndirect(0);
	page_forbid(groups);
	CHECK_EQ(*sum, 32 * 32 * 32);
	page_forbid(sum);
	glFinish();
}

/* It shows that the checks above would notice work that was put off. */
static void fragment_shaders_read_until_the_context_finishes(void)
{
	for (enum route route = BY_STORAGE; route < ROUTE_COUNT; route++) {
		char *page = pages_create(PAGE);
		struct paint *paint = (struct paint *)page;

		set_step("%s", route_name(route));
		route_bind(route, pin_paint(page, RED));
		route_draw(route);
		paint->color = GREEN;
		route_unbind(route);
		glFinish();
		page_forbid(page);
		CHECK_EQ(take_frame(), GREEN);
	}
}

static void a_shaders_writes_are_there_once_the_context_finishes(void)
{
	uint32_t *word = (uint32_t *)pages_create(PAGE);
	GLuint twin = pin(word, 64);

	draw_writing_to(twin, GREEN);
	printf("# a map %s for a shader's writes\n",
	       *(uint32_t *)twin_map(twin, 0, 4, GL_MAP_READ_BIT) ?
		       "waits" :
		       "does not wait");
	twin_unmap(twin);
	draw_writing_to(twin, BLUE);
	glFinish();
	CHECK_EQ(*word, BLUE);
	page_forbid(word);
	take_frame();
}

/* Programs toggle this too, and that must not start the thread again. */
static void the_command_thread_stays_stopped(void)
{
	struct context *context = current;

	glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
	glDisable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
	context_use(NULL);
	context_use(context);
	geometry_is_read_before_a_draw_returns();
}

const struct property queueing_properties[] = {
	PROPERTY(geometry_is_read_before_a_draw_returns, EVERY_API),
	PROPERTY(geometry_is_read_before_a_draw_returns,
		 EVERY_API | WITH_GLTHREAD),
	PROPERTY(the_command_thread_stays_stopped, CORE | WITH_GLTHREAD),
	PROPERTY(a_draw_count_is_read_before_a_draw_returns, CORE),
	PROPERTY(pixels_move_before_a_transfer_returns, CORE | ES),
	PROPERTY(feedback_is_written_before_a_draw_returns, CORE),
	PROPERTY(a_query_result_is_written_before_its_command_returns, CORE),
	PROPERTY(a_dispatch_ends_before_it_returns, CORE),
	PROPERTY(fragment_shaders_read_until_the_context_finishes, CORE),
	PROPERTY(a_shaders_writes_are_there_once_the_context_finishes, CORE),
	{},
};
