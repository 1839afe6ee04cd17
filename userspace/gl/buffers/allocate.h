/* SPDX-License-Identifier: MIT */
/* The commands that give a buffer a new store. */
#ifndef GEMGL_GL_BUFFERS_ALLOCATE_H
#define GEMGL_GL_BUFFERS_ALLOCATE_H

#include "gl/core/state.h"

#define MUTABLE_STORAGE_FLAGS \
	(GL_MAP_READ_BIT | GL_MAP_WRITE_BIT | GL_DYNAMIC_STORAGE_BIT)

/* glBufferData(). */
void allocate_mutable(struct context *ctx, struct buffer *buffer,
		      GLsizeiptr size, const void *data, GLenum usage);
/* glBufferStorage(). */
void allocate_immutable(struct context *ctx, struct buffer *buffer,
			GLsizeiptr size, const void *data, GLbitfield flags);

#endif
