/* SPDX-License-Identifier: MIT */
/* Indexed bindings: uniform, storage, atomic-counter and feedback buffers. */
#ifndef GEMGL_GL_HOLDERS_INDEXED_H
#define GEMGL_GL_HOLDERS_INDEXED_H

#include "gl/core/state.h"

bool indexed_init(struct context *ctx);
void indexed_fini(struct context *ctx);

/*
 * These take a bind that is sure to succeed, and leave it to the next draw to
 * tell Mesa. False, with nothing done, if Mesa must see it now.
 */
bool indexed_defer_base(struct context *ctx, GLenum target, GLuint index,
			GLuint name);
bool indexed_defer_range(struct context *ctx, GLenum target, GLuint index,
			 GLuint name, GLintptr offset, GLsizeiptr size);
/* Tells Mesa of those. It needs no lock. */
void indexed_sync(struct context *ctx);

/* Mesa has bound it, to the index and to the target's plain binding. */
void indexed_bound(struct context *ctx, GLenum target, GLuint index,
		   struct buffer *buffer);
/* Reads back what a multi-bind command did. */
void indexed_bound_many(struct context *ctx, GLenum target, GLuint first,
			GLsizei count);
/* Unbinds a buffer that is being deleted from what shaders reach. */
void indexed_detach(struct context *ctx, struct buffer *buffer);

/* For a draw. False with an error. */
bool indexed_record_uses(struct context *ctx);
/* Has Mesa look again at the memory behind them. */
void indexed_reload(struct context *ctx);

#endif
