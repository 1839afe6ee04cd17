// SPDX-License-Identifier: MIT
/* Every query and label speaks of the program's names, never of Mesa's. */
#include <string.h>

#include "targets.h"
#include "test.h"

/* A buffer that the renderer has used, with a name far from any of Mesa's. */
static GLuint create_drawn_buffer(void)
{
	static GLuint unused[5000];
	GLuint name;

	glGenBuffers(ARRAY_SIZE(unused), unused);
	name = paint_create(GREEN);
	glDeleteBuffers(ARRAY_SIZE(unused), unused);
	CHECK_EQ(route_paint(BY_INDICES, name), GREEN);
	return name;
}

static void check_plain(GLenum query, GLuint name)
{
	GLboolean truth = 2;
	GLdouble precise = -1;
	GLint64 wide = -1;
	GLfloat real = -1;

	CHECK_EQ(get_integer(query), name);
	glGetInteger64v(query, &wide);
	CHECK_EQ(wide, name);
	glGetFloatv(query, &real);
	CHECK_EQ(real, name);
	glGetBooleanv(query, &truth);
	CHECK_EQ(truth, name != 0);
	if (current->flags & DESKTOP) {
		glGetDoublev(query, &precise);
		CHECK_EQ(precise, name);
	}
}

static void check_indexed(GLenum query, GLuint index, GLuint name)
{
	GLdouble precise = -1;
	GLint64 wide = -1;
	GLfloat real = -1;
	GLint narrow = -1;

	CHECK_EQ(get_indexed(query, index), name);
	glGetInteger64i_v(query, index, &wide);
	CHECK_EQ(wide, name);
	if (current->flags & DESKTOP) {
		glGetFloati_v(query, index, &real);
		CHECK_EQ(real, name);
		glGetDoublei_v(query, index, &precise);
		CHECK_EQ(precise, name);
		glGetIntegerIndexedvEXT(query, index, &narrow);
		CHECK_EQ(narrow, name);
	}
}

TEST(binding_points, EVERY_API)
{
	GLuint name = create_drawn_buffer();

	for (int i = 0; i < TARGET_COUNT; i++) {
		const struct target *row = &targets[i];

		if (!(row->apis & current->flags))
			continue;
		set_step("target %#x", row->target);
		check_plain(row->query, 0);
		glBindBuffer(row->target, name);
		check_plain(row->query, name);
		if (row->index_limit) {
			glBindBufferBase(row->target, 1, name);
			check_indexed(row->query, 0, 0);
			check_indexed(row->query, 1, name);
		}
	}
}

TEST(vertex_arrays, EVERY_API)
{
	const GLenum query = GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING;
	GLuint name = create_drawn_buffer(), natural = 0;
	GLdouble precise = -1;
	GLfloat real = -1;
	GLint value = -1;

	route_bind(BY_INDICES, name);
	CHECK_EQ(attribute_buffer(1), name);
	glGetVertexAttribfv(1, query, &real);
	CHECK_EQ(real, name);
	glGetVertexAttribIiv(1, query, &value);
	CHECK_EQ(value, name);
	glGetVertexAttribIuiv(1, query, &natural);
	CHECK_EQ(natural, name);
	check_indexed(GL_VERTEX_BINDING_BUFFER, 1, name);
	glVertexAttribBinding(7, 1);
	CHECK_EQ(attribute_buffer(7), name);
	if (current->flags & ES)
		return;
	glGetVertexAttribdv(1, query, &precise);
	CHECK_EQ(precise, name);
	precise = -1;
	glGetVertexAttribLdv(1, query, &precise);
	CHECK_EQ(precise, name);
}

TEST(arrays_and_feedback_by_direct_state_access, COMPAT)
{
	GLuint name = create_drawn_buffer(), array, feedback;
	GLint values[7] = { 0 };

	glCreateVertexArrays(1, &array);
	glVertexArrayElementBuffer(array, name);
	glVertexArrayVertexBuffer(array, 2, name, 0, 16);
	glVertexArrayColorOffsetEXT(array, name, 4, GL_FLOAT, 0, 0);
	glVertexArrayMultiTexCoordOffsetEXT(array, name, GL_TEXTURE2, 2,
					    GL_FLOAT, 0, 0);
	glCreateTransformFeedbacks(1, &feedback);
	glTransformFeedbackBufferBase(feedback, 1, name);

	glGetVertexArrayiv(array, GL_ELEMENT_ARRAY_BUFFER_BINDING, &values[0]);
	glGetVertexArrayIndexediv(array, 2, GL_VERTEX_BINDING_BUFFER,
				  &values[1]);
	glGetVertexArrayIntegervEXT(array, GL_COLOR_ARRAY_BUFFER_BINDING,
				    &values[2]);
	glGetVertexArrayIntegeri_vEXT(
		array, 2, GL_TEXTURE_COORD_ARRAY_BUFFER_BINDING, &values[3]);
	glGetVertexArrayIntegeri_vEXT(
		array, 2, GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING, &values[4]);
	glGetTransformFeedbacki_v(
		feedback, GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, 1, &values[5]);
	glGetVertexArrayIndexediv(
		array, 2, GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING, &values[6]);
	for (size_t i = 0; i < ARRAY_SIZE(values); i++) {
		set_step("query %zu", i);
		CHECK_EQ(values[i], name);
	}
}

TEST(textures, EVERY_API)
{
	const GLenum query = GL_TEXTURE_BUFFER_DATA_STORE_BINDING;
	GLuint name = create_drawn_buffer(), texture;
	GLint values[3] = { 0 };
	GLfloat real = -1;

	route_bind(BY_TEXTURE, name);
	texture = get_integer(GL_TEXTURE_BINDING_BUFFER);
	glGetTexLevelParameteriv(GL_TEXTURE_BUFFER, 0, query, &values[0]);
	CHECK_EQ(values[0], name);
	glGetTexLevelParameterfv(GL_TEXTURE_BUFFER, 0, query, &real);
	CHECK_EQ(real, name);
	if (!(current->flags & COMPAT))
		return;
	check_plain(query, name);
	glGetTextureLevelParameteriv(texture, 0, query, &values[1]);
	glGetTextureLevelParameterivEXT(texture, GL_TEXTURE_BUFFER, 0, query,
					&values[2]);
	for (size_t i = 1; i < ARRAY_SIZE(values); i++)
		CHECK_EQ(values[i], name);
}

TEST(labels_belong_to_the_object, EVERY_API)
{
	GLuint name = create_drawn_buffer();
	GLsizei length = -1;
	char label[16] = "?";

	glGetObjectLabel(GL_BUFFER, name, sizeof(label), &length, label);
	CHECK(!*label && !length);
	glObjectLabel(GL_BUFFER, name, 5, "terrain");
	paint_store(name, RED, 256);
	glGetObjectLabel(GL_BUFFER, name, sizeof(label), &length, label);
	CHECK(!strcmp(label, "terra") && length == 5);
	buffer_delete(name);
	glObjectLabel(GL_BUFFER, name, -1, "gone");
	CHECK_ERROR(GL_INVALID_VALUE);
}

TEST(the_renderers_own_names_cannot_be_reached, CORE)
{
	GLuint name = create_drawn_buffer();
	char label[8];

	route_bind(BY_INDICES, name);
	for (GLuint stray = 1; stray < 8; stray++) {
		CHECK(!glIsBuffer(stray));
		glGetObjectLabel(GL_BUFFER, stray, sizeof(label), NULL, label);
		CHECK_ERROR(GL_INVALID_VALUE);
		glBindBufferBase(GL_UNIFORM_BUFFER, 0, stray);
		CHECK_ERROR(GL_INVALID_OPERATION);
		glBindVertexBuffer(3, stray, 0, 0);
		CHECK_ERROR(GL_INVALID_OPERATION);
		glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA8, stray);
		CHECK_ERROR(GL_INVALID_OPERATION);
		glInvalidateBufferData(stray);
		CHECK_ERROR(GL_INVALID_VALUE);
		buffer_delete(stray);
	}
	route_draw(BY_INDICES);
	CHECK_EQ(take_frame(), GREEN);
}

TEST(the_pinned_memory_target_is_unknown, EVERY_API)
{
	glBindBuffer(GL_EXTERNAL_VIRTUAL_MEMORY_BUFFER_AMD, paint_create(RED));
	CHECK_ERROR(GL_INVALID_ENUM);
}
