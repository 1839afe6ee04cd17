// SPDX-License-Identifier: MIT
/* Each kind's own rules, and deletes that were meant for something else. */
#include <string.h>
#include <unistd.h>

#include "scenario.h"

static GLuint make_texture(GLsizei side)
{
	GLuint texture;

	glGenTextures(1, &texture); /* @texture */
	glBindTexture(GL_TEXTURE_2D, texture);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, side, side, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, NULL);
	return texture;
}

static GLuint make_array(void)
{
	GLuint array;

	glGenVertexArrays(1, &array); /* @array */
	glBindVertexArray(array);
	return array;
}

static void destroy(EGLContext doomed)
{
	make_current(NULL);
	eglDestroyContext(display, doomed);
}

SCENARIO(target_in_framebuffer)
{
	GLuint texture = make_texture(512), framebuffer;

	glGenFramebuffers(1, &framebuffer); /* @framebuffer */
	glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
	glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
			       GL_TEXTURE_2D, texture, 0);
	glBindFramebuffer(GL_FRAMEBUFFER, 0);
	glDeleteTextures(1, &texture);
	if (!bad)
		glDeleteFramebuffers(1, &framebuffer);
	if (*argument == 'd')
		destroy(context);
}

/* Deleting a shader while attached, and a program while in use, are idioms. */
SCENARIO(shader_idioms)
{
	const char *source = "void main() { gl_Position = vec4(0); }";
	GLuint shader = glCreateShader(GL_VERTEX_SHADER);
	GLuint program = glCreateProgram(); /* @program */

	glShaderSource(shader, 1, &source, NULL);
	glCompileShader(shader);
	glAttachShader(program, shader);
	glDeleteShader(shader);
	glLinkProgram(program);
	glUseProgram(program);
	if (!bad)
		glDeleteProgram(program);
	REQUIRE(glGetError() == GL_NO_ERROR);
}

SCENARIO(array_dies_with_context)
{
	EGLContext sharing = make_context(context, false);
	GLuint array, texture;

	make_current(sharing);
	array = make_array();
	texture = make_texture(4);
	if (!bad)
		glDeleteVertexArrays(1, &array);
	destroy(sharing);
	make_current(context);
	glDeleteTextures(1, &texture);
}

SCENARIO(array_in_sharing_context)
{
	EGLContext sharing = make_context(context, false);
	GLuint array = make_array();

	make_current(bad ? sharing : context);
	glDeleteVertexArrays(1, &array); /* @not-shared */
	destroy(sharing);
}

SCENARIO(wrong_kind)
{
	GLuint depth;

	glGenRenderbuffers(1, &depth); /* @renderbuffer */
	glBindRenderbuffer(GL_RENDERBUFFER, depth);
	glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH24_STENCIL8, 64, 64);
	(bad ? glDeleteTextures : glDeleteRenderbuffers)(1, &depth);
}

/* The first delete hits another group's buffer of the same name. */
SCENARIO(namesake)
{
	GLuint ours = make_buffer(100), theirs; /* @ours */
	EGLContext other = make_context(NULL, false);

	make_current(other);
	theirs = make_buffer(200);
	make_current(bad ? other : context);
	glDeleteBuffers(1, &ours);
	make_current(other);
	glDeleteBuffers(1, &theirs);
	/* Then the second delete was a plain one, and not meant for ours. */
	if (*argument == 'i') {
		make_current(context);
		glDeleteBuffers(1, &ours);
	}
	destroy(other);
}

SCENARIO(name_outlives_context)
{
	GLuint texture = make_texture(4); /* @orphan */

	if (!bad)
		glDeleteTextures(1, &texture);
	destroy(context);
	make_current(make_context(NULL, false));
	if (bad)
		glDeleteTextures(1, &texture);
}

/* The program's own context and surface are left, with or without others. */
SCENARIO(left_to_the_end)
{
	make_current_with_pbuffer();
	for (int i = 0; bad && i < (strstr(argument, "one") ? 1 : 3); i++)
		make_context(NULL, false); /* @extra-context */
	if (strstr(argument, "destroy"))
		destroy(context);
	if (strstr(argument, "terminate")) {
		make_current(NULL);
		eglTerminate(display);
	}
}

/* A second delete, in a program that leaves all its textures to the exit. */
SCENARIO(coincidence)
{
	GLuint buffer = make_buffer(1);

	for (int i = 0; i < 10; i++)
		make_texture(1);
	glDeleteBuffers(1, &buffer);
	glDeleteBuffers(1, &buffer);
}

/* Makes a texture, and another for each line of input. */
SCENARIO(watched)
{
	GLuint buffer = make_buffer(1000);

	make_array();
	do {
		make_texture(16);
		if (*argument == 'f' && !fork())
			_exit(getchar() != EOF);
		puts("ready");
		fflush(stdout);
	} while (getchar() != EOF);
	glDeleteBuffers(1, &buffer);
}

/* Exits with 8 if a stale cache of the binding kept a new texture unbound. */
SCENARIO(stale_cache)
{
	GLuint cached = make_texture(4), next;
	GLint bound;

	glDeleteTextures(1, &cached);
	glGenTextures(1, &next);
	if (next != cached || !bad)
		glBindTexture(GL_TEXTURE_2D, next);
	glGetIntegerv(GL_TEXTURE_BINDING_2D, &bound);
	glDeleteTextures(1, &next);
	if (!bound)
		exit(8);
}

/* A buffer of 1 MiB and a texture of 4. Prints whether those and a map worked. */
SCENARIO(image_and_map)
{
	GLuint buffer = make_buffer(1 << 20);
	GLuint texture = make_texture(1024); /* @image */
	volatile char *pointer;

	putchar(glGetError() == GL_OUT_OF_MEMORY ? '0' : '1');
	pointer =
		glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY); /* @failing-map */
	putchar(pointer ? '1' : '0');
	if (pointer || bad)
		// NOLINTNEXTLINE(clang-analyzer-core.NullDereference)
		*pointer = 1; /* @unchecked-map */
	glDeleteBuffers(1, &buffer);
	glDeleteTextures(1, &texture);
}
