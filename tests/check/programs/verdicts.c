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

/* What the first context has bound, a loader deletes. Both are destroyed. */
SCENARIO(two_contexts_end)
{
	EGLContext first = make_context(NULL, false), loader;
	GLuint texture, buffers[3], array, sampler, renderbuffer;

	make_current(first);
	texture = small_texture();
	glGenSamplers(1, &sampler);
	glBindSampler(1, sampler);
	glGenRenderbuffers(1, &renderbuffer);
	glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
	buffers[0] = make_buffer(64);
	glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, NULL);
	buffers[1] = make_buffer(64);
	glBindBufferBase(GL_UNIFORM_BUFFER, 2, buffers[1]);
	glGenVertexArrays(1, &array);
	glBindVertexArray(array);
	buffers[2] = make_buffer(64);
	glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, NULL);
	if (!bad)
		glDeleteVertexArrays(1, &array);

	loader = make_context(first, false);
	make_current(loader);
	glDeleteTextures(1, &texture);
	glDeleteSamplers(1, &sampler);
	glDeleteRenderbuffers(1, &renderbuffer);
	glDeleteBuffers(3, buffers);
	make_current(context);
	eglDestroyContext(display, *argument == 'l' ? loader : first);
	eglDestroyContext(display, *argument == 'l' ? first : loader);
}

/* Asks for 1 MiB eight times, and never whether it got them. */
SCENARIO(greedy)
{
	const EGLint size[] = { EGL_WIDTH, 512, EGL_HEIGHT, 512, EGL_NONE };
	const EGLint wanted[] = { EGL_SURFACE_TYPE, EGL_PBUFFER_BIT,
				  EGL_ALPHA_SIZE, 8, EGL_NONE };
	GLuint buffers[8] = {}, textures[8] = {};
	EGLSurface surfaces[8] = {};
	EGLConfig config;
	EGLint count;

	REQUIRE(eglChooseConfig(display, wanted, &config, 1, &count) && count);
	for (int i = 0; i < (bad ? 8 : 1); i++) {
		if (*argument == 'b') {
			buffers[i] = make_buffer(1 << 20); /* @greedy-buffer */
		} else if (*argument == 's') {
			surfaces[i] =
				eglCreatePbufferSurface(display, config, size);
		} else {
			glGenTextures(1, &textures[i]);
			glBindTexture(GL_TEXTURE_2D, textures[i]);
			glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 512, 512);
		}
	}
	glDeleteBuffers(8, buffers);
	glDeleteTextures(8, textures);
	for (int i = 0; i < 8 && surfaces[i]; i++)
		eglDestroySurface(display, surfaces[i]);
}

/* Among so many small buffers, the late ones share their pages. */
SCENARIO(crowd)
{
	static GLuint names[5000];
	const GLuint last = 4999;
	volatile char *bytes;
	char contents[3];

	for (GLuint i = 0; i <= last; i++) {
		names[i] = make_buffer(100);
		glBufferSubData(GL_ARRAY_BUFFER, 0, 3, "old");
	}
	bytes = glMapNamedBuffer(names[last - 1], GL_READ_WRITE);
	REQUIRE(bytes[0] == 'o');
	bytes[2] = 'a';
	if (bad && *argument == 'o')
		bytes[3000] = 1;
	glUnmapNamedBuffer(names[last - 1]);
	if (bad && *argument == 's')
		bytes[0] = 1; /* @crowd-stale */
	glGetNamedBufferSubData(names[last - 1], 0, 3, contents);
	REQUIRE(!memcmp(contents, "ola", 3));

	/* A large one still has pages of its own. */
	glBufferData(GL_ARRAY_BUFFER, 8192, NULL, GL_STREAM_DRAW);
	bytes = glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY);
	bytes[8191] = 'z';
	glUnmapBuffer(GL_ARRAY_BUFFER);
	glGetBufferSubData(GL_ARRAY_BUFFER, 8191, 1, contents);
	REQUIRE(contents[0] == 'z');
	glDeleteBuffers(last + 1, names);
}
