// SPDX-License-Identifier: MIT
/* GL's errors, probes, and calls with no context. */
#include <pthread.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cases.h"

CASE(left_to_mesa)
{
	for (int i = 0; i < 3; i++)
		glCullFace(GL_RED);
}

CASE(our_own)
{
	bound_buffer(GL_ARRAY_BUFFER, 4);
	glBufferSubData(GL_ARRAY_BUFFER, 2, 4, "four");
}

CASE(followed)
{
	static const char pixels[64];

	bound_texture();
	bound_buffer(GL_PIXEL_UNPACK_BUFFER, 64);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, pixels);
}

CASE(forwarded)
{
	glBindBufferRange(GL_UNIFORM_BUFFER, 9999,
			  bound_buffer(GL_UNIFORM_BUFFER, 64), 0, 64);
}

CASE(fetched_late)
{
	glCullFace(GL_RED);
	glLineWidth(1);
	REQUIRE(glGetError() == GL_INVALID_ENUM);
}

CASE(fetched_after_a_buffer_command)
{
	glCullFace(GL_RED);
	glBindBuffer(GL_ARRAY_BUFFER, 0);
	REQUIRE(glGetError() == GL_INVALID_ENUM);
}

static void raise_another(void)
{
	glLineWidth(-1);
}

CASE(hidden_by_an_older_error)
{
	raise_another();
	glCullFace(GL_RED);
	REQUIRE(glGetError() == GL_INVALID_VALUE);
}

CASE(inside_begin)
{
	bind_target();
	glBegin(GL_POINTS);
	glBindTexture(GL_TEXTURE_2D, 0);
	glEnd();
}

CASE(buffer_inside_begin)
{
	bind_target();
	glBegin(GL_POINTS);
	glBindBuffer(GL_ARRAY_BUFFER, 0);
	glEnd();
}

CASE(in_a_list)
{
	GLuint list = glGenLists(1);

	glNewList(list, GL_COMPILE);
	glCullFace(GL_RED);
	glEndList();
	glCallList(list);
}

CASE(sometimes_fetched)
{
	for (int i = 0; i < 5; i++) {
		glCullFace(GL_RED);
		if (i < 2)
			glGetError();
	}
}

CASE(probe_of_mesa)
{
	GLint value;

	glGetIntegerv(GL_RED, &value);
	REQUIRE(glGetError() == GL_INVALID_ENUM);
	REQUIRE(glGetError() == GL_NO_ERROR);
}

CASE(probe_of_ours)
{
	glBindBuffer(GL_RED, 0);
	REQUIRE(glGetError() == GL_INVALID_ENUM);
}

static void ask_gl(GLenum source, GLenum type, GLuint id, GLenum severity,
		   GLsizei length, const GLchar *text, const void *data)
{
	glIsEnabled(GL_BLEND);
}

CASE(probe_with_a_callback)
{
	glEnable(GL_DEBUG_OUTPUT);
	glDebugMessageCallback(ask_gl, NULL);
	glCullFace(GL_RED);
	REQUIRE(glGetError() == GL_INVALID_ENUM);
}

CASE(fetched_by_a_child)
{
	int status = -1;

	glCullFace(GL_RED);
	if (!fork())
		_exit(glGetError() != GL_INVALID_ENUM);
	REQUIRE(wait(&status) > 0 && !status);
}

static void give_up(GLenum source, GLenum type, GLuint id, GLenum severity,
		    GLsizei length, const GLchar *text, const void *data)
{
	abort();
}

CASE(callback_aborts)
{
	glEnable(GL_DEBUG_OUTPUT);
	glDebugMessageCallback(give_up, NULL);
	glCullFace(GL_RED);
}

CASE(allocates)
{
	bound_buffer(GL_ARRAY_BUFFER, 4);
}

static void release(void)
{
	platform_make_current(NULL);
}

CASE(draws_after_release)
{
	release();
	glDrawArrays(GL_POINTS, 0, 1);
}

CASE(creates_after_release)
{
	release();
	glCreateProgram();
}

CASE(deletes_nothing_after_release)
{
	release();
	glDeleteProgram(0);
}

static void *clear_on_a_thread(void *unused)
{
	glClear(GL_COLOR_BUFFER_BIT);
	return NULL;
}

CASE(another_thread_released)
{
	pthread_t thread;

	release();
	REQUIRE(!pthread_create(&thread, NULL, clear_on_a_thread, NULL));
	REQUIRE(!pthread_join(thread, NULL));
}
