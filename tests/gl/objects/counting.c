// SPDX-License-Identifier: MIT
/* gemgl_live_objects(), and each kind's own rules of lifetime. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "images.h"

#define CHECK_LIVE(type, count) CHECK_EQ(gemgl_live_objects(type), count)

TEST(every_kind_is_counted, EVERY_API, ALL)
{
	for_each_object_type(it) {
		int64_t before = gemgl_live_objects(it->type);
		uintptr_t first = it->make(), second = it->make();

		CHECK_LIVE(it->type, before + 2);
		it->delete (first);
		CHECK_LIVE(it->type, before + 1);
		it->delete (second);
		CHECK_LIVE(it->type, before);
		CHECK_ERROR(GL_NO_ERROR);
	}
}

TEST(some_kinds_go_with_their_context, EVERY_API, ALL)
{
	struct context *first = current;

	for_each_object_type(it) {
		int64_t before = gemgl_live_objects(it->type);
		struct context *second = context_create_shared();
		/* The harness gives each context a renderbuffer. */
		bool one_more = it->type == GL_RENDERBUFFER;

		it->make();
		context_destroy(second);
		context_use(first);
		CHECK_LIVE(it->type, before + it->shared + one_more);
	}
	context_destroy(first);
	for (const struct object_type *it = object_types; it->noun; it++)
		CHECK_LIVE(it->type, 0);
}

TEST(a_name_is_an_object_from_its_first_use, DESKTOP, ALL)
{
	GLuint names[3];

	glGenTextures(3, names);
	CHECK_LIVE(GL_TEXTURE, 0);
	glBindTexture(GL_TEXTURE_2D, names[0]);
	glBindTexture(GL_NONE, names[1]);
	CHECK_ERROR(GL_INVALID_ENUM);
	CHECK_LIVE(GL_TEXTURE, 1);
	glCreateTextures(GL_TEXTURE_1D, 1, &names[1]);
	CHECK_LIVE(GL_TEXTURE, 2);
	if (current->flags & COMPAT) {
		glTextureParameteriEXT(names[2], GL_TEXTURE_2D,
				       GL_TEXTURE_MAX_LEVEL, 3);
		glBindTexture(GL_TEXTURE_2D, 777);
		CHECK_LIVE(GL_TEXTURE, 4);
	}
}

static GLuint linked_program(void)
{
	GLuint program = program_compile(
		"void main() { gl_Position = vec4(0.0); }", "void main() {}");

	program_link(program);
	return program;
}

TEST(a_shader_and_a_program_last_while_they_are_used, EVERY_API, ALL)
{
	GLuint program = linked_program(), shaders[2];

	glGetAttachedShaders(program, 2, NULL, shaders);
	CHECK_LIVE(GL_SHADER, 2);
	glDeleteShader(shaders[0]);
	glDetachShader(program, shaders[1]);
	CHECK_LIVE(GL_SHADER, 1);
	glUseProgram(program);
	glDeleteProgram(program);
	CHECK_LIVE(GL_PROGRAM, 1);
	glUseProgram(0);
	CHECK_LIVE(GL_PROGRAM, 0);
	CHECK_LIVE(GL_SHADER, 0);
}

TEST(a_pipeline_holds_its_programs, EVERY_API, ALL)
{
	const char *source = current->flags & ES ?
				     "#version 320 es\nvoid main() {}" :
				     "#version 450\nvoid main() {}";
	GLuint program = glCreateShaderProgramv(GL_FRAGMENT_SHADER, 1, &source);
	GLuint pipeline;

	glGenProgramPipelines(1, &pipeline);
	glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT, program);
	glDeleteProgram(program);
	CHECK_LIVE(GL_PROGRAM, 1);
	CHECK_LIVE(GL_SHADER, 0);
	glDeleteProgramPipelines(1, &pipeline);
	CHECK_LIVE(GL_PROGRAM, 0);
}

TEST(a_list_takes_effect_when_it_is_called, COMPAT, ALL)
{
	GLuint program = linked_program(), lists = glGenLists(3), texture;
	const GLubyte offsets[] = { 2, 1 };

	glGenTextures(1, &texture);
	glNewList(lists, GL_COMPILE);
	glUseProgram(program);
	glActiveTexture(GL_TEXTURE5);
	glBindTexture(GL_TEXTURE_1D, texture);
	glActiveTexture(GL_TEXTURE0);
	glEndList();
	glNewList(lists + 1, GL_COMPILE);
	glCallList(lists);
	glEndList();
	CHECK_LIVE(GL_TEXTURE, 0);

	glListBase(lists);
	glCallLists(2, GL_UNSIGNED_BYTE, offsets);
	context_create_shared();
	glDeleteProgram(program);
	glDeleteTextures(1, &texture);
	CHECK_LIVE(GL_PROGRAM, 1);
	CHECK_LIVE(GL_TEXTURE, 1);
}

TEST(nothing_is_deleted_inside_begin, COMPAT, ALL)
{
	GLuint texture = texture_create(1), list = glGenLists(1);

	glBegin(GL_POINTS);
	glDeleteTextures(1, &texture);
	glCallList(list);
	glEnd();
	CHECK_ERROR(GL_INVALID_OPERATION);
	CHECK_ERROR(GL_NO_ERROR);
	CHECK_LIVE(GL_TEXTURE, 1);
}

TEST(a_framebuffer_that_another_context_uses_outlives_its_own, COMPAT, ALL)
{
	struct context *first = current, *second = context_create_shared();
	GLuint framebuffer = framebuffer_create();

	context_use(first);
	glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
	context_destroy(second);
	CHECK_LIVE(GL_FRAMEBUFFER, 2);
	glDeleteFramebuffers(1, &framebuffer);
	CHECK_LIVE(GL_FRAMEBUFFER, 1);
}

static void GLAPIENTRY take_error(GLenum source, GLenum type, GLuint id,
				  GLenum severity, GLsizei length,
				  const GLchar *text, const void *seen)
{
	*(GLenum *)seen = glGetError();
}

TEST(errors_and_callbacks_are_as_without_it, EVERY_API | DEBUG_CONTEXT, ALL)
{
	GLuint texture = texture_create(4);
	GLenum seen = GL_NO_ERROR;

	glLineWidth(-1);
	glBindTexture(GL_NONE, texture);
	glBindTexture(GL_TEXTURE_2D, texture);
	CHECK_ERROR(GL_INVALID_VALUE);
	CHECK_ERROR(GL_NO_ERROR);
	glDebugMessageCallback(take_error, &seen);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 64, 64, 0, GL_RGBA, GL_NONE,
		     NULL);
	CHECK(seen != GL_NO_ERROR);
	CHECK_EQ(live_bytes(), FRAME_SIZE * FRAME_SIZE * 4 + 64);
}

TEST(a_kind_that_is_not_counted_says_so, COMPAT, .objects = "syncs")
{
	CHECK_LIVE(GL_SYNC_FENCE, 0);
	paint_create(RED);
	CHECK_LIVE(GL_BUFFER, 1);
	CHECK_LIVE(GL_TEXTURE_2D, -1);
	CHECK_EQ(errno, EINVAL);
	CHECK_LIVE(GL_TEXTURE, -1);
	CHECK_EQ(errno, ENOTSUP);
	CHECK(strstr(take_stderr(), "GEMGL_OBJECTS=textures"));
	CHECK_LIVE(GL_TEXTURE, -1);
	CHECK_EQ(gemgl_texture_handle(texture_create(4)), 0);
	CHECK_HANDLES(1);
}

TEST(a_bad_list_of_kinds_is_refused, 0, .objects = "textures,texture")
{
	CHECK(!context_try_create(COMPAT, NULL));
	CHECK(strstr(take_stderr(), "vertex-arrays"));
}

TEST(a_bad_choice_of_names_is_refused, 0, .names = "again")
{
	CHECK(!context_try_create(COMPAT, NULL));
	CHECK(strstr(take_stderr(), "fresh or reuse"));
}

static void check_reuse(void)
{
	for_each_object_type(it) {
		uintptr_t names[3];

		/* That name is a pointer, and malloc()'s to choose. */
		if (it->type == GL_SYNC_FENCE)
			continue;
		for (int i = 0; i < 3; i++)
			names[i] = it->make();
		for (int round = 0; round < 2; round++) {
			it->delete (names[1]);
			CHECK(!it->is(names[1]));
			CHECK_EQ(it->make(), names[1]);
			CHECK(it->is(names[0]) && it->is(names[1]) &&
			      it->is(names[2]));
		}
		CHECK(it->make() > names[2]);
		CHECK_ERROR(GL_NO_ERROR);
	}
}

TEST(every_kind_reuses_its_names, EVERY_API, .names = "reuse")
{
	check_reuse();
}

TEST(mesas_variable_does_the_same, 0, ALL)
{
	setenv("force_gl_names_reuse", "true", 1);
	setenv("MESA_DEBUG", "silent", 1);
	context_create(COMPAT, NULL);
	check_reuse();
}

TEST(a_reused_name_means_its_new_object_everywhere, DESKTOP, .names = "reuse")
{
	GLuint array, buffer = paint_create(RED);
	GLint attached = 0;
	char label[8];

	glCreateVertexArrays(1, &array);
	glObjectLabel(GL_VERTEX_ARRAY, array, -1, "old");
	glDeleteVertexArrays(1, &array);
	glBindVertexArray(array);
	CHECK_ERROR(GL_INVALID_OPERATION);

	glCreateVertexArrays(1, &array);
	glGetObjectLabel(GL_VERTEX_ARRAY, array, sizeof(label), NULL, label);
	CHECK_EQ(label[0], '\0');
	glVertexArrayElementBuffer(array, buffer);
	glGetVertexArrayiv(array, GL_ELEMENT_ARRAY_BUFFER_BINDING, &attached);
	CHECK_EQ(attached, buffer);
	glBindVertexArray(array);
	CHECK_EQ(get_integer(GL_VERTEX_ARRAY_BINDING), array);
}
