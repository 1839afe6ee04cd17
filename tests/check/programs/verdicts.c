// SPDX-License-Identifier: MIT
/* Programs that are easy to misjudge, and the mistakes that they resemble. */
#include <string.h>

#include "scenario.h"

static GLuint small_texture(void)
{
	GLuint name;

	glGenTextures(1, &name);
	glBindTexture(GL_TEXTURE_2D, name);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 4, 4, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, NULL);
	return name;
}

/* A wrapper that was moved from has the name 0, and may outlive the context. */
SCENARIO(late_destructors)
{
	const GLuint names[] = { 0, 0, bad };

	make_current(NULL);
	glDeleteBuffers(3, names);
	glDeleteBuffers(0, NULL);
	glDeleteTextures(3, names);
	glDeleteVertexArrays(3, names);
	glDeleteFramebuffers(3, names);
	glDeleteProgram(bad);
	glDeleteShader(bad);
	glDeleteLists(bad, 1);
	glDeleteLists(1, 0);
	glDeleteSync(bad ? (GLsync)names : NULL);
	make_current(context);
}

/* The name was once generated, and is used as a constant from then on. */
SCENARIO(constant_name)
{
	GLuint texture = small_texture(), buffer = make_buffer(1);

	glDeleteTextures(1, &texture);
	glDeleteBuffers(1, &buffer);
	for (int i = 0; bad && i < 5; i++) {
		glBindTexture(GL_TEXTURE_2D, texture);
		glDeleteTextures(1, &texture);
		glBindBuffer(GL_ARRAY_BUFFER, buffer);
		glDeleteBuffers(1, &buffer);
	}
}

/* Where names are reused, the stale delete succeeds and a later one fails. */
SCENARIO(stale_delete)
{
	GLuint stale = small_texture(), victim, other;

	glDeleteTextures(1, &stale);
	victim = small_texture();
	if (bad)
		glDeleteTextures(1, &stale); /* @stale-delete */
	for (long i = strtol(argument, NULL, 10); i > 0; i--) {
		other = small_texture();
		glDeleteTextures(1, &other);
	}
	glDeleteTextures(1, &victim); /* @victim-delete */
}

/* Maps so often that few are guarded, and overruns each of the late ones. */
SCENARIO(late_overrun)
{
	long size = strtol(argument, NULL, 10);
	GLuint buffer = make_buffer(size), neighbour = make_buffer(size);
	char first;

	glBufferSubData(GL_ARRAY_BUFFER, 0, 1, "n");
	glBindBuffer(GL_ARRAY_BUFFER, buffer);
	for (int i = 0; i < 600; i++) {
		volatile char *bytes =
			glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY);

		bytes[bad && i == 550 ? size : size - 1] = 1;
		glUnmapBuffer(GL_ARRAY_BUFFER);
	}
	glGetNamedBufferSubData(neighbour, 0, 1, &first);
	REQUIRE(first == 'n');
	glDeleteBuffers(1, &buffer);
	glDeleteBuffers(1, &neighbour);
}

/* Enough places leak for the report to sum them up. */
SCENARIO(many_places)
{
	bool exits = !strcmp(argument, "exit");
	EGLContext own = exits ? context : make_context(NULL, false);
	GLuint names[4];

	make_current(own);
	glCreateBuffers(1, &names[0]);
	glCreateBuffers(1, &names[1]);
	glCreateBuffers(1, &names[2]);
	glCreateBuffers(1, &names[3]);
	if (!bad)
		glDeleteBuffers(4, names);
	if (!exits) {
		make_current(context);
		eglDestroyContext(display, own);
	}
}
