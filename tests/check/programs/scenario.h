/* SPDX-License-Identifier: MIT */
/*
 * `scenarios NAME bad` makes a mistake, and `scenarios NAME good` is its
 * corrected twin. The suites find lines by comments of the form "@name".
 */
#ifndef GEMGL_TESTS_SCENARIO_H
#define GEMGL_TESTS_SCENARIO_H

#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <GL/gl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#define SCENARIO(name)                                            \
	static void name(bool bad);                               \
	__attribute__((constructor)) static void add_##name(void) \
	{                                                         \
		scenario_add(#name, name);                        \
	}                                                         \
	static void name(bool bad)

#define REQUIRE(condition)                                                 \
	do {                                                               \
		if (!(condition)) {                                        \
			fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, \
				#condition);                               \
			_Exit(99);                                         \
		}                                                          \
	} while (0)

void scenario_add(const char *name, void (*run)(bool bad));

/* A scenario starts with a compatibility context current. */
extern EGLDisplay display;
extern EGLContext context;
extern const char *argument; /* The word after "bad" or "good", or "". */

EGLContext make_context(EGLContext share, bool core);
void make_current(EGLContext current);
/* Gives the first context a surface to swap. */
void make_current_with_pbuffer(void);
/* Leaves it bound to GL_ARRAY_BUFFER. */
GLuint make_buffer(GLsizeiptr size);
void set_label(GLuint buffer, const char *label);
void in_thread(void *(*function)(void *), void *data);

#endif
