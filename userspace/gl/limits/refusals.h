/* SPDX-License-Identifier: MIT */
/*
 * Has Mesa refuse a command that goes beyond a portable limit. These return the
 * parameter as it was, or spoilt so that Mesa raises GL_INVALID_VALUE, and then
 * the message is ours. So the error takes its usual way, in a display list too.
 * Call refusal_end() after the command. @ctx may be NULL.
 */
#ifndef GEMGL_GL_LIMITS_REFUSALS_H
#define GEMGL_GL_LIMITS_REFUSALS_H

#include "gl/holders/forward.h"
#include "renderer/images/image_call.h"

GLintptr limited_offset(struct context *ctx, const char *command, GLenum target,
			GLuint buffer, GLintptr offset);
/* The result may be @spoilt. */
const GLintptr *limited_offsets(struct context *ctx, const char *command,
				GLenum target, GLsizei count,
				const GLuint *buffers, const GLintptr *offsets,
				GLintptr spoilt[MULTI_BIND_MAX]);
GLsizei limited_width(struct context *ctx, const char *command,
		      const struct image_call *call);

static inline void refusal_end(struct context *ctx)
{
	if (ctx)
		ctx->debug.replacement = NULL;
}

#endif
