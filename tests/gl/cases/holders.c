// SPDX-License-Identifier: MIT
/* What keeps a deleted buffer alive, and that its handle goes with the last. */
#include "test.h"

static GLuint array_holding(GLuint name)
{
	GLuint array;

	glGenVertexArrays(1, &array);
	glBindVertexArray(array);
	attach_vertices(name);
	glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, name);
	glBindVertexArray(current->vertex_array);
	return array;
}

static uint32_t draw_array(GLuint array)
{
	glBindVertexArray(array);
	route_draw(BY_INDICES);
	glBindVertexArray(current->vertex_array);
	glFinish();
	return take_frame();
}

/* Deletes @name and makes a red buffer, under that name where GL allows. */
static GLuint delete_and_reuse(GLuint name)
{
	buffer_delete(name);
	CHECK(!glIsBuffer(name));
	if (current->flags & CORE)
		glGenBuffers(1, &name);
	paint_store(name, RED, sizeof(struct paint));
	return name;
}

TEST(an_array_that_is_not_current_keeps_its_buffer, EVERY_API)
{
	GLuint name = paint_create(GREEN), array = array_holding(name);
	uint32_t handle = gemgl_buffer_handle(name);

	name = delete_and_reuse(name);
	CHECK_HANDLES(2);
	CHECK(gemgl_buffer_handle(name) != handle);
	CHECK_EQ(draw_array(array), GREEN);
	CHECK_EQ(route_paint(BY_INDICES, name), RED);

	/* The name now means the new buffer, whatever the array calls its own. */
	glBindVertexArray(array);
	buffer_delete(name);
	CHECK_EQ(draw_array(array), GREEN);
	CHECK_HANDLES(1);
	CHECK(!on_kernel || kernel_has_handle(handle));
	glDeleteVertexArrays(1, &array);
	CHECK_HANDLES(0);
}

TEST(only_the_current_array_is_detached, EVERY_API)
{
	GLuint name = paint_create(GREEN);
	GLuint detached = array_holding(name), kept = array_holding(name);

	CHECK_EQ(draw_array(detached), GREEN);
	glBindVertexArray(detached);
	buffer_delete(name);
	CHECK_EQ(attribute_buffer(0), 0);
	CHECK_EQ(get_integer(GL_ELEMENT_ARRAY_BUFFER_BINDING), 0);
	glBindVertexArray(kept);
	CHECK_EQ(attribute_buffer(0), name);
	CHECK_EQ(get_integer(GL_ELEMENT_ARRAY_BUFFER_BINDING), name);
	CHECK_HANDLES(1);
	CHECK_EQ(draw_array(kept), GREEN);
	glDeleteVertexArrays(1, &kept);
	CHECK_HANDLES(0);
}

TEST(an_array_lets_go_slot_by_slot, EVERY_API)
{
	GLuint name = paint_create(GREEN), array = array_holding(name);
	GLuint other = paint_create(BLUE);

	buffer_delete(name);
	glBindVertexArray(array);
	glBindVertexBuffer(0, other, 0, 0);
	glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, other);
	CHECK_HANDLES(2);
	attach_vertices(other);
	CHECK_HANDLES(1);
	CHECK_EQ(draw_array(array), BLUE);
}

TEST(a_call_that_fails_moves_no_hold, EVERY_API)
{
	GLuint name = paint_create(GREEN), array = array_holding(name);
	GLuint other = paint_create(RED);

	buffer_delete(name);
	glBindVertexArray(array);
	glBindBuffer(GL_ARRAY_BUFFER, other);
	glVertexAttribPointer(0, 5, GL_FLOAT, GL_FALSE, 0, NULL);
	glVertexAttribPointer(1, 4, GL_TEXTURE_2D, GL_FALSE, 0, NULL);
	glBindVertexBuffer(1, other, -1, 0);
	CHECK_ERROR(GL_INVALID_VALUE);
	glBindVertexArray(current->vertex_array);
	buffer_delete(other);
	CHECK_HANDLES(1);
	CHECK_EQ(draw_array(array), GREEN);
}

TEST(direct_state_access_attaches_too, COMPAT)
{
	GLuint names[5], array;

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		names[i] = paint_create(RED);
	glCreateVertexArrays(1, &array);
	glVertexArrayElementBuffer(array, names[0]);
	glVertexArrayVertexBuffer(array, 2, names[1], 0, 16);
	glVertexArrayVertexBuffers(array, 3, 1, &names[2], &(GLintptr){ 0 },
				   &(GLsizei){ 16 });
	glVertexArrayNormalOffsetEXT(array, names[3], GL_FLOAT, 0, 0);
	glVertexArrayVertexAttribOffsetEXT(array, names[4], 5, 4, GL_FLOAT,
					   GL_FALSE, 0, 0);
	glDeleteBuffers(ARRAY_SIZE(names), names);
	CHECK_HANDLES(5);
	glVertexArrayVertexBuffers(array, 2, 2, NULL, NULL, NULL);
	CHECK_HANDLES(3);
	glDeleteVertexArrays(1, &array);
	CHECK_HANDLES(0);
}

TEST(a_texture_keeps_its_buffer, EVERY_API)
{
	GLuint name = paint_create(GREEN);

	route_bind(BY_TEXTURE, name);
	delete_and_reuse(name);
	CHECK_HANDLES(2);
	route_draw(BY_TEXTURE);
	CHECK_EQ(take_frame(), GREEN);
	glFinish();
	glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA8, 0);
	CHECK_HANDLES(1);
}

TEST(a_deleted_texture_that_another_context_has_bound, EVERY_API)
{
	struct context *first = current, *second;
	GLuint name = paint_create(GREEN), texture;

	route_bind(BY_TEXTURE, name);
	texture = get_integer(GL_TEXTURE_BINDING_BUFFER);
	second = context_create_shared();
	glDeleteTextures(1, &texture);
	delete_and_reuse(name);
	CHECK_HANDLES(2);

	context_use(first);
	route_draw(BY_TEXTURE);
	CHECK_EQ(take_frame(), GREEN);
	glBindTexture(GL_TEXTURE_BUFFER, 0);
	glFinish();
	context_use(second);
	CHECK_HANDLES(1);
}

TEST(a_deleted_texture_that_is_another_contexts_image, DESKTOP)
{
	struct context *first = current;
	GLuint name = paint_create(GREEN), texture;

	route_bind(BY_IMAGE, name);
	texture = get_integer(GL_TEXTURE_BINDING_BUFFER);
	glBindTexture(GL_TEXTURE_BUFFER, 0);
	context_create_shared();
	glDeleteTextures(1, &texture);
	delete_and_reuse(name);

	context_use(first);
	route_draw(BY_IMAGE);
	CHECK_EQ(take_frame(), GREEN);
	glBindImageTextures(0, 1, NULL);
	glFinish();
	CHECK_HANDLES(1);
}

TEST(a_feedback_object_that_is_not_current_keeps_its_buffer, EVERY_API)
{
	static const char *const varying = "word";
	GLuint program = program_compile(
		"flat out uint word;"
		"void main() { word = 7u; gl_Position = vec4(0.0); }",
		"void main() {}");
	GLuint name = paint_create(GREEN), feedback;

	glTransformFeedbackVaryings(program, 1, &varying, GL_SEPARATE_ATTRIBS);
	program_link(program);
	glUseProgram(program);
	glGenTransformFeedbacks(1, &feedback);
	glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, feedback);
	glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, name);
	glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, 0);
	name = delete_and_reuse(name);
	CHECK_HANDLES(2);

	glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, feedback);
	glBeginTransformFeedback(GL_POINTS);
	glDrawArrays(GL_POINTS, 0, 1);
	glEndTransformFeedback();
	glFinish();
	glBindBuffer(GL_ARRAY_BUFFER, name);
	CHECK_EQ(buffer_word(GL_ARRAY_BUFFER, 0), RED);
	glDeleteTransformFeedbacks(1, &feedback);
	CHECK_HANDLES(1);
}

TEST(the_client_attribute_stack_restores_bindings, COMPAT)
{
	GLuint name = paint_create(GREEN), other = paint_create(RED);

	attach_vertices(name);
	glBindBuffer(GL_ARRAY_BUFFER, name);
	glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, name);
	glBindBuffer(GL_PIXEL_UNPACK_BUFFER, name);
	glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
	attach_vertices(other);
	glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, other);
	glBindBuffer(GL_PIXEL_UNPACK_BUFFER, other);
	glPopClientAttrib();

	buffer_delete(other);
	CHECK_HANDLES(1);
	CHECK_EQ(get_integer(GL_ARRAY_BUFFER_BINDING), name);
	CHECK_EQ(get_integer(GL_PIXEL_UNPACK_BUFFER_BINDING), name);
	CHECK_EQ(draw_array(0), GREEN);
	buffer_delete(name);
	CHECK_HANDLES(0);
}

TEST(the_client_attribute_stack_holds_a_deleted_buffer, COMPAT)
{
	GLuint name = paint_create(GREEN);

	attach_vertices(name);
	glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
	buffer_delete(name);
	CHECK_HANDLES(1);
	name = paint_create(RED);
	glPopClientAttrib();
	draw_vertices();
	CHECK_EQ(take_frame(), GREEN);
	attach_vertices(name);
	glFinish();
	CHECK_HANDLES(1);
}
