/* SPDX-License-Identifier: MIT */
/* The queries of one buffer's state. */
#ifndef GEMGL_GL_BUFFERS_PARAMETER_H
#define GEMGL_GL_BUFFERS_PARAMETER_H

#include "gl/core/state.h"

void parameter_get_iv(struct context *ctx, const struct buffer *buffer,
		      GLenum pname, GLint *params);
void parameter_get_i64v(struct context *ctx, const struct buffer *buffer,
			GLenum pname, GLint64 *params);
/* Whether glGetBufferPointerv() takes @pname. False with an error. */
bool parameter_check_pointer(struct context *ctx, GLenum pname);

static inline void parameter_get_pointer(const struct buffer *buffer,
					 void **params)
{
	*params = buffer->map.pointer;
}

#endif
