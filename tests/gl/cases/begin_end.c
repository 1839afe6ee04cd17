// SPDX-License-Identifier: MIT
/* Buffer commands between glBegin and glEnd, and around display lists. */
#include "test.h"

static void check_delete_refused_until_end(GLuint name)
{
	buffer_delete(name);
	glEnd();
	CHECK_ERROR(GL_INVALID_OPERATION);
	CHECK(glIsBuffer(name));
	CHECK_HANDLES(1);
}

static void check_delete_works(GLuint name)
{
	buffer_delete(name);
	CHECK_ERROR(GL_NO_ERROR);
	CHECK_HANDLES(0);
}

static GLuint compile_begin(void)
{
	GLuint list = glGenLists(1);

	glNewList(list, GL_COMPILE);
	glBegin(GL_POINTS);
	glEndList();
	return list;
}

TEST(deleting_a_buffer_is_refused, COMPAT)
{
	GLuint name = paint_create(RED);

	glBegin(GL_POINTS);
	check_delete_refused_until_end(name);
	check_delete_works(name);
}

TEST(other_buffer_commands_are_refused, COMPAT)
{
	GLuint name = buffer_create(GL_ARRAY_BUFFER, 4, "abc"), unset = 0;

	glBegin(GL_POINTS);
	glGenBuffers(1, &unset);
	CHECK(!glIsBuffer(name));
	glBufferSubData(GL_ARRAY_BUFFER, 0, 4, "xyz");
	glBufferData(GL_ARRAY_BUFFER, 0, NULL, GL_STATIC_DRAW);
	CHECK(!glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY));
	glVertexPointer(2, GL_FLOAT, 0, NULL);
	glBindBuffer(GL_ARRAY_BUFFER, 0);
	glEnd();
	CHECK_ERROR(GL_INVALID_OPERATION);
	CHECK_EQ(unset, 0);
	CHECK_EQ(get_integer(GL_VERTEX_ARRAY_BUFFER_BINDING), 0);
	CHECK_EQ(buffer_word(GL_ARRAY_BUFFER, 0), 0x636261);
}

TEST(a_begin_that_failed_has_not_begun, COMPAT)
{
	GLuint name = paint_create(RED);

	glBegin(GL_TEXTURE_2D);
	CHECK_ERROR(GL_INVALID_ENUM);
	check_delete_works(name);
}

TEST(a_compiled_begin_has_not_begun, COMPAT)
{
	GLuint name = paint_create(RED);

	glNewList(glGenLists(1), GL_COMPILE);
	glBegin(GL_POINTS);
	buffer_delete(name);
	CHECK_HANDLES(0);
	glEnd();
	glEndList();
}

TEST(a_called_list_can_leave_a_begin_open, COMPAT)
{
	GLuint name = paint_create(RED), list = compile_begin();

	glCallList(list);
	check_delete_refused_until_end(name);
	glCallLists(1, GL_UNSIGNED_INT, &list);
	check_delete_refused_until_end(name);
	check_delete_works(name);
}

TEST(a_called_list_can_end_a_begin, COMPAT)
{
	GLuint name = paint_create(RED), list = glGenLists(1);

	glNewList(list, GL_COMPILE);
	glEnd();
	glEndList();
	glBegin(GL_POINTS);
	glCallList(list);
	check_delete_works(name);
}

TEST(calling_a_list_keeps_an_earlier_error, COMPAT)
{
	GLuint name = paint_create(RED), list = compile_begin();

	glEnable(0);
	glCallList(list);
	buffer_delete(name);
	glEnd();
	CHECK_ERROR(GL_INVALID_ENUM);
	CHECK(glIsBuffer(name));
}

TEST(buffer_commands_run_at_once_while_compiling, COMPAT)
{
	GLuint list = glGenLists(1), name;

	glNewList(list, GL_COMPILE);
	name = buffer_create(GL_ARRAY_BUFFER, 64, NULL);
	CHECK_HANDLES(1);
	glGenBuffers(-1, &name);
	glEndList();
	CHECK_ERROR(GL_INVALID_VALUE);
	buffer_delete(name);
	glCallList(list);
	CHECK_HANDLES(0);
}

TEST(a_list_keeps_the_vertices_and_not_the_buffer, COMPAT)
{
	GLuint name = paint_create(GREEN), list = glGenLists(1);

	attach_vertices(name);
	route_use_program(BY_VERTICES);
	glNewList(list, GL_COMPILE);
	glDrawArrays(GL_TRIANGLES, 0, 3);
	glEndList();
	glDisableVertexAttribArray(0);
	glDisableVertexAttribArray(1);
	check_delete_works(name);

	paint_create(RED);
	glCallList(list);
	CHECK_EQ(take_frame(), GREEN);
}

TEST(array_elements_come_from_the_buffer, COMPAT)
{
	attach_vertices(paint_create(GREEN));
	route_use_program(BY_VERTICES);
	glBegin(GL_TRIANGLES);
	for (int i = 0; i < 3; i++)
		glArrayElement(i);
	glEnd();
	CHECK_EQ(take_frame(), GREEN);
}
