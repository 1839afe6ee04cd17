// SPDX-License-Identifier: MIT
#include "expect.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

GLuint memory[1024];

const char *description_take(void)
{
	const char *path = getenv("GEMGL_OBSERVER");
	void *printer = path ? dlopen(path, RTLD_NOW | RTLD_NOLOAD) : NULL;
	const char *(*take)(const void *memory);

	if (!printer)
		FAIL("GEMGL_OBSERVER must name libgl-printer.so");
	take = dlsym(printer, "printer_take");
	return take(memory);
}

static void print_lines(const char *prefix, const char *text)
{
	for (const char *end; (end = strchr(text, '\n')); text = end + 1)
		printf("# %s%.*s\n", prefix, (int)(end - text), text);
	fflush(stdout);
}

void description_check(const char *file, int line, GLenum expected_error,
		       const char *expected)
{
	const char *text = description_take();
	GLenum error = glGetError();

	print_lines("", text);
	if (error != expected_error)
		fail_at(file, line, "GL error %#x", error);
	if (strcmp(text, expected) != 0) {
		print_lines("expected: ", expected);
		fail_at(file, line, "the description differs");
	}
}

GLuint labelled_buffer(GLenum target, const char *label, GLsizeiptr size,
		       const void *data)
{
	GLuint name = buffer_create(target, size, data);

	glObjectLabel(GL_BUFFER, name, -1, label);
	return name;
}

GLuint labelled_texture(GLenum target, const char *label)
{
	GLuint name;

	glGenTextures(1, &name);
	glBindTexture(target, name);
	glObjectLabel(GL_TEXTURE, name, -1, label);
	return name;
}

GLuint frame_create(void)
{
	GLuint color = renderbuffer_create(8), name = framebuffer_create();

	glObjectLabel(GL_RENDERBUFFER, color, -1, "frame");
	glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
				  GL_RENDERBUFFER, color);
	return name;
}

GLuint program_use(const char *vertex, const char *fragment)
{
	GLuint program = program_compile(vertex, fragment);

	program_link(program);
	glUseProgram(program);
	return program;
}

GLuint stage_create(GLenum stage, const char *body)
{
	const char *sources[] = {
		current->flags & ES ?
			"#version 320 es\nprecision highp float;\n" :
		current->flags & COMPAT ? "#version 450 compatibility\n" :
					  "#version 450\n",
		body,
	};
	GLuint program =
		glCreateShaderProgramv(stage, ARRAY_SIZE(sources), sources);
	GLint linked = GL_FALSE;
	char log[1024] = "";

	glGetProgramiv(program, GL_LINK_STATUS, &linked);
	glGetProgramInfoLog(program, sizeof(log), NULL, log);
	if (!linked)
		FAIL("program: %s", log);
	return program;
}
