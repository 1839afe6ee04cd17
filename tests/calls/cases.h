/* SPDX-License-Identifier: MIT */
/*
 * `cases PLATFORM NAME,...` runs each case in a new context of that platform. The
 * suites know a case by its function's name in a stack.
 */
#ifndef GEMGL_TESTS_CALLS_CASES_H
#define GEMGL_TESTS_CALLS_CASES_H

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <err.h>
#include <stddef.h>

#include "platform.h"

#define CASE(name)                                                \
	static void name(void);                                   \
	__attribute__((constructor)) static void add_##name(void) \
	{                                                         \
		case_add(#name, name);                            \
	}                                                         \
	static void name(void)

#define REQUIRE(condition) \
	((condition) ? (void)0 : errx(99, "line %d: %s", __LINE__, #condition))

extern void *context; /* The one that the case starts with. */

void case_add(const char *name, void (*run)(void));
/* These leave the object bound. */
GLuint bound_buffer(GLenum target, GLsizeiptr size);
GLuint bound_texture(void);
/* A framebuffer that can be drawn to. */
void bind_target(void);

#endif
