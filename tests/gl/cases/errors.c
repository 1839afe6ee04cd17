// SPDX-License-Identifier: MIT
/* Errors come from the library and from Mesa, and must look like one source. */
#include <stdio.h>
#include <string.h>

#include "test.h"

static struct {
	int count;
	GLenum source, type, severity;
	char text[512];
} heard;

static void listen(GLenum source, GLenum type, GLuint id, GLenum severity,
		   GLsizei length, const GLchar *text, const void *data)
{
	CHECK(data == &heard);
	CHECK_EQ(length, strlen(text));
	heard.count++;
	heard.source = source;
	heard.type = type;
	heard.severity = severity;
	snprintf(heard.text, sizeof(heard.text), "%s", text);
}

static void start_listening(void)
{
	glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
	glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, NULL,
			      GL_TRUE);
	glDebugMessageCallback(listen, &heard);
}

static void check_heard(GLenum error, const char *command)
{
	set_step("%s: \"%s\"", command, heard.text);
	CHECK_EQ(heard.count, 1);
	CHECK_EQ(heard.source, GL_DEBUG_SOURCE_API);
	CHECK_EQ(heard.type, GL_DEBUG_TYPE_ERROR);
	CHECK_EQ(heard.severity, GL_DEBUG_SEVERITY_HIGH);
	CHECK(strstr(heard.text, command));
	CHECK_ERROR(error);
	CHECK_ERROR(GL_NO_ERROR);
	heard.count = 0;
}

TEST(the_first_error_is_the_one_reported, EVERY_API)
{
	glEnable(0);
	glDeleteBuffers(-1, NULL);
	CHECK_ERROR(GL_INVALID_ENUM);
	CHECK_ERROR(GL_NO_ERROR);

	glDeleteBuffers(-1, NULL);
	glEnable(0);
	glBindBuffer(0, 0);
	CHECK_ERROR(GL_INVALID_VALUE);
	CHECK_ERROR(GL_NO_ERROR);
}

TEST(an_error_waits_through_calls_that_succeed, EVERY_API)
{
	GLuint name;

	glEnable(0);
	name = paint_create(GREEN);
	CHECK_EQ(route_paint(BY_INDICES, name), GREEN);
	CHECK_EQ(route_paint(BY_TEXTURE, name), GREEN);
	buffer_delete(name);
	CHECK_ERROR(GL_INVALID_ENUM);
}

TEST(each_context_has_its_own_error, EVERY_API)
{
	struct context *first = current;

	glDeleteBuffers(-1, NULL);
	context_create_shared();
	context_use(first);
	CHECK_ERROR(GL_INVALID_VALUE);
}

TEST(errors_reach_the_callback, EVERY_API | DEBUG_CONTEXT, .vram = "2M")
{
	void *callback = NULL;

	start_listening();
	glGetPointerv(GL_DEBUG_CALLBACK_FUNCTION, &callback);
	CHECK(callback == (void *)listen);
	glGetPointerv(GL_DEBUG_CALLBACK_USER_PARAM, &callback);
	CHECK(callback == &heard);

	glDeleteBuffers(-1, NULL);
	check_heard(GL_INVALID_VALUE, "glDeleteBuffers");
	glBindBuffer(GL_TEXTURE_2D, 0);
	check_heard(GL_INVALID_ENUM, "glBindBuffer");
	glBufferSubData(GL_ARRAY_BUFFER, 0, 1, "");
	check_heard(GL_INVALID_OPERATION, "glBufferSubData");
	buffer_create(GL_ARRAY_BUFFER, 3 * MIB, NULL);
	check_heard(GL_OUT_OF_MEMORY, "glBufferData");
	glEnable(0);
	check_heard(GL_INVALID_ENUM, "glEnable");
}

TEST(a_later_error_reaches_the_callback_too, EVERY_API | DEBUG_CONTEXT)
{
	start_listening();
	glEnable(0);
	heard.count = 0;
	glDeleteBuffers(-1, NULL);
	check_heard(GL_INVALID_ENUM, "glDeleteBuffers");
}

TEST(errors_reach_the_log_in_order, EVERY_API | DEBUG_CONTEXT)
{
	static const char *const commands[] = { "glEnable", "glDeleteBuffers",
						"glDisable" };

	CHECK_EQ(get_integer(GL_DEBUG_LOGGED_MESSAGES), 0);
	glEnable(0);
	glDeleteBuffers(-1, NULL);
	glDisable(0);
	CHECK_EQ(get_integer(GL_DEBUG_LOGGED_MESSAGES), 3);
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		GLint next = get_integer(GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH);
		GLsizei length = 0;

		heard.count = (int)glGetDebugMessageLog(
			1, sizeof(heard.text), &heard.source, &heard.type, NULL,
			&heard.severity, &length, heard.text);
		CHECK_EQ(length, next);
		CHECK_EQ(length, strlen(heard.text) + 1);
		check_heard(i ? GL_NO_ERROR : GL_INVALID_ENUM, commands[i]);
	}
}

TEST(messages_obey_the_filters, EVERY_API | DEBUG_CONTEXT)
{
	start_listening();
	glDisable(GL_DEBUG_OUTPUT);
	glDeleteBuffers(-1, NULL);
	glEnable(GL_DEBUG_OUTPUT);
	glDebugMessageControl(GL_DEBUG_SOURCE_API, GL_DEBUG_TYPE_ERROR,
			      GL_DONT_CARE, 0, NULL, GL_FALSE);
	glDeleteBuffers(-1, NULL);
	CHECK_EQ(heard.count, 0);
	CHECK_ERROR(GL_INVALID_VALUE);
}

TEST(a_correct_program_hears_nothing, EVERY_API | DEBUG_CONTEXT)
{
	GLuint name = paint_create(RED);

	start_listening();
	glDebugMessageControl(GL_DEBUG_SOURCE_SHADER_COMPILER, GL_DONT_CARE,
			      GL_DONT_CARE, 0, NULL, GL_FALSE);
	CHECK_EQ(route_paint(BY_INDIRECT, name), RED);
	paint_store(name, GREEN, 256);
	CHECK_EQ(route_paint(BY_UNIFORM, name), GREEN);
	if (current->flags & COMPAT) {
		glBegin(GL_POINTS);
		glCallList(1);
		glEnd();
	}
	buffer_delete(name);
	if (heard.count)
		FAIL("heard: %s", heard.text);
}

/* Mesa warns about rewriting a static buffer, and names it. */
TEST(messages_name_the_programs_buffer, COMPAT | DEBUG_CONTEXT)
{
	const GLuint name = 987654;

	paint_store(name, GREEN, 256);
	CHECK_EQ(route_paint(BY_UNIFORM, name), GREEN);
	start_listening();
	glBindBuffer(GL_ARRAY_BUFFER, name);
	for (int i = 0; i < 20; i++) {
		glBufferSubData(GL_ARRAY_BUFFER, 0, 1, "");
		set_step("%s", heard.text);
		CHECK(!heard.count || strstr(heard.text, "987654"));
		buffer_word(GL_ARRAY_BUFFER, 0);
		CHECK(!heard.count || strstr(heard.text, "987654"));
	}
}

TEST(a_draw_from_a_mapped_buffer_is_refused, EVERY_API)
{
	GLuint name = paint_create(GREEN);

	/* It is mapped before the renderer has seen it. */
	glBindBuffer(GL_COPY_READ_BUFFER, name);
	CHECK(glMapBufferRange(GL_COPY_READ_BUFFER, 0, 4, GL_MAP_READ_BIT));
	glBindBuffer(GL_PIXEL_PACK_BUFFER, name);
	glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
	CHECK_ERROR(GL_INVALID_OPERATION);
	glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
	route_bind(BY_INDIRECT, name);
	route_draw(BY_INDIRECT);
	CHECK_ERROR(GL_INVALID_OPERATION);
	CHECK(glUnmapBuffer(GL_COPY_READ_BUFFER));
	route_draw(BY_INDIRECT);
	CHECK_EQ(take_frame(), GREEN);
}

TEST(a_no_error_context_keeps_the_contract, EVERY_API | NO_ERROR_CONTEXT)
{
	CHECK(get_integer(GL_CONTEXT_FLAGS) & GL_CONTEXT_FLAG_NO_ERROR_BIT);
	for (enum route route = 0; route < ROUTE_COUNT; route++) {
		GLuint name = paint_create(RED);

		set_step("%s", route_name(route));
		CHECK_EQ(route_paint(route, name), RED);
		paint_store(name, GREEN, 256);
		route_bind(route, name);
		route_draw(route);
		buffer_delete(name);
		route_unbind(route);
		CHECK_EQ(take_frame(), GREEN);
		glFinish();
		CHECK_HANDLES(0);
	}
}

TEST(a_no_error_context_reports_out_of_memory, EVERY_API | NO_ERROR_CONTEXT,
     .vram = "2M")
{
	buffer_create(GL_ARRAY_BUFFER, 3 * MIB, NULL);
	CHECK_ERROR(GL_OUT_OF_MEMORY);
	CHECK_HANDLES(0);
}
