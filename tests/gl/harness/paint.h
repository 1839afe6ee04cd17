/* SPDX-License-Identifier: MIT */
/* Buffers that hold a colour, and the ways to fill the frame from one. */
#ifndef HARNESS_PAINT_H
#define HARNESS_PAINT_H

#include "context.h"

#define RED 0xff0000ffu
#define GREEN 0xff00ff00u
#define BLUE 0xffff0000u

#define BUFFER_OFFSET(bytes) ((void *)(uintptr_t)(bytes))

struct vertex {
	GLfloat position[2];
	uint32_t color;
};

/* One layout serves every route. Shaders read the first word. */
struct paint {
	uint32_t color;
	struct vertex vertices[3];
	GLuint indices[3];
	GLuint indirect[5];
};

enum route {
	BY_VERTICES,
	BY_INDICES,
	BY_INDIRECT,
	BY_UNIFORM,
	BY_STORAGE,
	BY_ATOMIC,
	BY_TEXTURE,
	BY_IMAGE,
	ROUTE_COUNT,
};

struct paint paint_of(uint32_t color);

/* These leave the buffer bound to @target only, or to nothing. */
GLuint buffer_create(GLenum target, GLsizeiptr size, const void *data);
GLuint paint_create(uint32_t color);
/* Gives @name a new store of @size bytes that starts with the paint. */
void paint_store(GLuint name, uint32_t color, GLsizeiptr size);

void buffer_delete(GLuint name);
GLint64 buffer_parameter(GLenum target, GLenum query);
/* Reads through a map, which every API has. */
void buffer_read(GLenum target, GLintptr offset, GLsizeiptr size, void *data);
uint32_t buffer_word(GLenum target, GLintptr offset);

/* Points attributes 0 and 1 of the current vertex array at a paint. */
void attach_vertices(GLuint name);
/* For OpenGL ES 1, which has fewer targets and no attributes. */
GLuint paint_create_es1(uint32_t color);
void attach_fixed_arrays(GLuint name);
GLuint attribute_buffer(GLuint index);
/* Draws from the current vertex array. */
void draw_vertices(void);

const char *route_name(enum route route);
void route_use_program(enum route route);
/* Binds @name for route_draw(), in new containers that route_unbind() ends. */
void route_bind(enum route route, GLuint name);
void route_draw(enum route route);
void route_unbind(enum route route);
/* All three, and the frame's colour. */
uint32_t route_paint(enum route route, GLuint name);
/* Queues a draw whose fragments write @color to the buffer's first word. */
void draw_writing_to(GLuint name, uint32_t color);

/* The colour of the whole frame, which is then cleared. */
uint32_t take_frame(void);

#endif
