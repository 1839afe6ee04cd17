// SPDX-License-Identifier: MIT
/* Running out of VRAM. */
#include <unistd.h>

#include "scenario.h"

/* 0 if there is no memory for it, as in the reference example. */
static GLuint try_buffer(GLsizeiptr size)
{
	GLuint buffer = make_buffer(size);
	GLint got;

	glGetBufferParameteriv(GL_ARRAY_BUFFER, GL_BUFFER_SIZE, &got);
	REQUIRE(glGetError() == (got ? GL_NO_ERROR : GL_OUT_OF_MEMORY));
	if (got == size)
		return buffer;
	glDeleteBuffers(1, &buffer);
	return 0;
}

/* Prints 1 or 0 for each of five allocations of 1 MiB. */
SCENARIO(five_allocations)
{
	GLuint buffers[5], empty = make_buffer(0);

	for (int i = 0; i < 5; i++) {
		buffers[i] = try_buffer(1 << 20);
		putchar(buffers[i] ? '1' : '0');
	}
	glDeleteBuffers(5, buffers);
	glDeleteBuffers(1, &empty);
}

static void copes(void)
{
	for (int i = 0; i < 3; i++) {
		GLuint buffer = try_buffer(100); /* @copes */

		glDeleteBuffers(1, &buffer);
	}
}

static void crashes(bool bad)
{
	GLuint buffer = make_buffer(200); /* @crashes */
	volatile char *pointer = glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY);

	if (pointer || bad)
		// NOLINTNEXTLINE(clang-analyzer-core.NullDereference)
		*pointer = 1; /* @null-write */
	glDeleteBuffers(1, &buffer);
	glGetError();
}

static void leaks(bool bad)
{
	GLuint first = try_buffer(300); /* @leaks-first */
	GLuint second = try_buffer(400); /* @leaks-second */

	if (!second && bad)
		return;
	glDeleteBuffers(1, &first);
	glDeleteBuffers(1, &second);
}

static void hangs(bool bad)
{
	GLuint buffer = try_buffer(500); /* @hangs */

	if (!buffer && bad)
		pause();
	glDeleteBuffers(1, &buffer);
}

static void gives_up(void)
{
	GLuint buffer = try_buffer(600); /* @gives-up */

	if (!buffer)
		exit(1);
	glDeleteBuffers(1, &buffer);
}

SCENARIO(error_paths)
{
	copes();
	crashes(bad);
	leaks(bad);
	hangs(bad && *argument == 'h');
	gives_up();
}
