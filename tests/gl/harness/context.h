/* SPDX-License-Identifier: MIT */
/* EGL contexts that draw into a small framebuffer. Nothing here is gemgl's. */
#ifndef HARNESS_CONTEXT_H
#define HARNESS_CONTEXT_H

#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <GL/glext.h>

#include "check.h"

#define FRAME_SIZE 16

enum context_flags {
	COMPAT = 1 << 0,
	CORE = 1 << 1,
	ES = 1 << 2,
	DESKTOP = COMPAT | CORE,
	EVERY_API = DESKTOP | ES,
	DEBUG_CONTEXT = 1 << 3,
	NO_ERROR_CONTEXT = 1 << 4,
};

struct context {
	EGLContext egl;
	unsigned int flags;
	GLuint vertex_array; /* The default one, where the API has one. */
};

/* Surfaceless, unless a test sets it before its first context. */
extern EGLDisplay display;
extern _Thread_local struct context *current;

const char *api_name(unsigned int flags);
bool display_open(void);
/* Releases this thread's context and terminates the display. */
void display_close(void);

/* Makes the new context current. NULL where EGL refuses. */
struct context *context_try_create(unsigned int flags, struct context *share);
struct context *context_create(unsigned int flags, struct context *share);
/* Another context like the current one, in its share group. */
struct context *context_create_shared(void);
void context_use(struct context *context);
void context_destroy(struct context *context);

GLint get_integer(GLenum query);
GLint get_indexed(GLenum query, GLuint index);
bool has_extension(const char *name);

/* Compiles for the current API. The sources have no #version line. */
GLuint program_compile(const char *vertex, const char *fragment);
void program_link(GLuint program);

#endif
