/* SPDX-License-Identifier: MIT */
/* What the scenarios of the checks on draws are built from. */
#ifndef GEMGL_TESTS_DRAWS_KIT_H
#define GEMGL_TESTS_DRAWS_KIT_H

#include <stdint.h>

#include "scenario.h"

#define SIDE 8 /* Of a target. */
#define OFFSET(bytes) ((const void *)(uintptr_t)(bytes))

/* Covers the viewport with vertices 0 to 2, and has no attribute. */
#define VS_COVER                                                           \
	"void main() { gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, " \
	"gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0); }"
#define FS_WHITE "out vec4 o; void main() { o = vec4(1.0); }"
#define FS_SAMPLE                                \
	"uniform sampler2D source; out vec4 o; " \
	"void main() { o = texture(source, gl_FragCoord.xy / 8.0); }"

enum api {
	COMPAT,
	CORE,
	ES,
	ROBUST /* A core context with robust access. */
};

/*
 * Makes a context current that has a vertex array and a framebuffer bound, with a
 * color renderbuffer and a viewport of SIDE by SIDE. @share may be NULL.
 */
EGLContext stage(enum api api, EGLContext share);

/* These add the version line, and leave the program in use. */
GLuint use_program(const char *vertex, const char *fragment);
GLuint use_compute(const char *source);

/* These leave the object bound to @target. */
GLuint buffer_of(GLenum target, GLsizeiptr size, const void *data);
/* SIDE by SIDE, all zeros, and sampled at its base level. */
GLuint texture_of(GLenum target, GLenum format, int levels, int layers);

/* Enables an attribute of floats, in the buffer on GL_ARRAY_BUFFER. */
void set_attribute(GLuint location, int components, int stride,
		   const void *pointer);
/* Attaches a level of a 2D texture to the bound framebuffer. */
void attach(GLenum point, GLuint texture, int level);

/* Calls @function from a stack that spells @number, in @digits of base 4. */
void call_by_number(void (*function)(void), int number, int digits);

#endif
