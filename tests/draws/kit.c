// SPDX-License-Identifier: MIT
#include "kit.h"

#include <string.h>

static EGLContext create_context(enum api api, EGLContext share)
{
	static const EGLint attributes[][5] = {
		[COMPAT] = { EGL_NONE },
		[CORE] = { EGL_CONTEXT_MAJOR_VERSION, 4, EGL_NONE },
		[ES] = { EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE },
		[ROBUST] = { EGL_CONTEXT_MAJOR_VERSION, 4,
			     EGL_CONTEXT_OPENGL_ROBUST_ACCESS, EGL_TRUE,
			     EGL_NONE },
	};
	EGLContext made;

	REQUIRE(eglBindAPI(api == ES ? EGL_OPENGL_ES_API : EGL_OPENGL_API));
	made = eglCreateContext(display, NULL, share, attributes[api]);
	REQUIRE(made);
	return made;
}

EGLContext stage(enum api api, EGLContext share)
{
	EGLContext made = create_context(api, share);
	GLuint array, framebuffer, color;

	make_current(made);
	glGenVertexArrays(1, &array);
	glBindVertexArray(array);
	glGenRenderbuffers(1, &color);
	glBindRenderbuffer(GL_RENDERBUFFER, color);
	glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, SIDE, SIDE);
	glGenFramebuffers(1, &framebuffer);
	glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
	glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
				  GL_RENDERBUFFER, color);
	glViewport(0, 0, SIDE, SIDE);
	glClear(GL_COLOR_BUFFER_BIT);
	return made;
}

static void add_shader(GLuint program, GLenum type, const char *source)
{
	bool es = strstr((const char *)glGetString(GL_VERSION), "OpenGL ES");
	const char *parts[] = { es ? "#version 310 es\nprecision highp float;" :
				     "#version 450\n",
				source };
	GLuint shader = glCreateShader(type);

	glShaderSource(shader, 2, parts, NULL);
	glCompileShader(shader);
	glAttachShader(program, shader);
	glDeleteShader(shader);
}

static GLuint link_and_use(GLuint program)
{
	GLint linked = false;

	glLinkProgram(program);
	glGetProgramiv(program, GL_LINK_STATUS, &linked);
	REQUIRE(linked);
	glUseProgram(program);
	return program;
}

GLuint use_program(const char *vertex, const char *fragment)
{
	GLuint program = glCreateProgram();

	add_shader(program, GL_VERTEX_SHADER, vertex);
	add_shader(program, GL_FRAGMENT_SHADER, fragment);
	return link_and_use(program);
}

GLuint use_compute(const char *source)
{
	GLuint program = glCreateProgram();

	add_shader(program, GL_COMPUTE_SHADER, source);
	return link_and_use(program);
}

GLuint buffer_of(GLenum target, GLsizeiptr size, const void *data)
{
	GLuint buffer;

	glGenBuffers(1, &buffer);
	glBindBuffer(target, buffer);
	glBufferData(target, size, data, GL_DYNAMIC_DRAW);
	return buffer;
}

GLuint texture_of(GLenum target, GLenum format, int levels, int layers)
{
	bool depth = format == GL_DEPTH_COMPONENT24;
	GLenum base = depth ? GL_DEPTH_COMPONENT : GL_RGBA;
	GLenum type = depth ? GL_UNSIGNED_INT : GL_UNSIGNED_BYTE;
	void *zeros = calloc(layers, sizeof(uint32_t[SIDE][SIDE]));
	GLuint texture;

	glGenTextures(1, &texture);
	glBindTexture(target, texture);
	glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
	glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
	if (target == GL_TEXTURE_2D)
		glTexStorage2D(target, levels, format, SIDE, SIDE);
	else
		glTexStorage3D(target, levels, format, SIDE, SIDE, layers);
	for (int level = 0, side = SIDE; level < levels; level++, side /= 2)
		if (target == GL_TEXTURE_2D)
			glTexSubImage2D(target, level, 0, 0, side, side, base,
					type, zeros);
		else
			glTexSubImage3D(target, level, 0, 0, 0, side, side,
					layers, base, type, zeros);
	free(zeros);
	return texture;
}

void set_attribute(GLuint location, int components, int stride,
		   const void *pointer)
{
	glVertexAttribPointer(location, components, GL_FLOAT, GL_FALSE, stride,
			      pointer);
	glEnableVertexAttribArray(location);
}

#define DIGIT(n)                                                              \
	static void digit_##n(void (*function)(void), int number, int digits) \
	{                                                                     \
		call_by_number(function, number, digits);                     \
	}
DIGIT(0)
DIGIT(1)
DIGIT(2)
DIGIT(3)

void call_by_number(void (*function)(void), int number, int digits)
{
	static __typeof__(digit_0) *const next[] = { digit_0, digit_1, digit_2,
						     digit_3 };

	if (digits)
		next[number % 4](function, number / 4, digits - 1);
	else
		function();
}

void attach(GLenum point, GLuint texture, int level)
{
	glFramebufferTexture2D(GL_FRAMEBUFFER, point, GL_TEXTURE_2D, texture,
			       level);
	REQUIRE(glCheckFramebufferStatus(GL_FRAMEBUFFER) ==
		GL_FRAMEBUFFER_COMPLETE);
}
