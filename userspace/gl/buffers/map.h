/* SPDX-License-Identifier: MIT */
/* Mapping. The program is given the store's own memory. */
#ifndef GEMGL_GL_BUFFERS_MAP_H
#define GEMGL_GL_BUFFERS_MAP_H

#include "gl/core/state.h"

void *map_range(struct context *ctx, struct buffer *buffer, GLintptr offset,
		GLsizeiptr length, GLbitfield access);
/* glMapBuffer(), whose @mode has passed map_check_mode(). */
bool map_check_mode(struct context *ctx, GLenum mode);
void *map_whole(struct context *ctx, struct buffer *buffer, GLenum mode);
void map_flush(struct context *ctx, struct buffer *buffer, GLintptr offset,
	       GLsizeiptr length);
GLboolean map_unmap(struct context *ctx, struct buffer *buffer);
/* Unmaps a buffer that is mapped, for whichever command is in progress. */
void map_end(struct context *ctx, struct buffer *buffer);

/* The value of GL_BUFFER_ACCESS. */
GLenum map_mode(const struct context *ctx, const struct buffer *buffer);

#endif
