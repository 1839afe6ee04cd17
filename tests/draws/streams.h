/* SPDX-License-Identifier: MIT */
/* What the scenarios of race, unflushed and missing-barrier share. */
#ifndef GEMGL_TESTS_DRAWS_STREAMS_H
#define GEMGL_TESTS_DRAWS_STREAMS_H

#include <string.h>

#include "kit.h"

#define VS_POINT \
	"layout(location = 0) in vec4 at; void main() { gl_Position = at; }"
#define VERTEX 16 /* Its bytes. */

#define PERSISTENT (GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT)
#define COHERENT (PERSISTENT | GL_MAP_COHERENT_BIT)
#define UNSYNCHRONIZED (GL_MAP_WRITE_BIT | GL_MAP_UNSYNCHRONIZED_BIT)
#define EXPLICIT GL_MAP_FLUSH_EXPLICIT_BIT

/* A new core context that draws points from attribute 0. */
EGLContext stage_points(EGLContext share);
/* Zeros on GL_ARRAY_BUFFER and attribute 0, that can be mapped in any way. */
GLuint vertex_storage(GLsizeiptr size);
/* The same, with all of it mapped. */
char *mapped_vertices(GLsizeiptr size, GLbitfield access);
/* Changes every byte, to what no recent call has written. */
void scribble(void *bytes, size_t size);
/* Scribbles through a new map of GL_ARRAY_BUFFER. */
void write_mapped(GLintptr offset, GLsizeiptr size, GLbitfield access);

GLsync fence(void);
void wait_for(GLsync sync);
void read_pixel(void);
/* Gives the current context a surface if it has none, and swaps that. */
void swap(void);

/*
 * Runs @work on a thread of its own, in a context that shares with @share and
 * stays current there until loader_stop(). So nothing flushes it by the way.
 */
void loader_start(EGLContext share);
void loader_run(void (*work)(bool bad), bool bad);
void loader_stop(void);

#endif
