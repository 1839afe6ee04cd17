/* SPDX-License-Identifier: MIT */
/* Which buffers each of Mesa's transform feedback objects holds. */
#ifndef GEMGL_GL_HOLDERS_FEEDBACK_H
#define GEMGL_GL_HOLDERS_FEEDBACK_H

#include "gl/core/state.h"

void feedbacks_generated(struct context *ctx, GLsizei n, const GLuint *names);
/* After a delete, which Mesa may have stopped part of the way. */
void feedbacks_deleted(struct context *ctx, GLsizei n, const GLuint *names);
/* @feedback may be NULL and @index too large, where Mesa checks no errors. */
void feedback_attach(struct context *ctx, struct feedback *feedback,
		     GLuint index, struct buffer *buffer);
/* Reads back which object is current, and whether it is active. */
void feedback_sync(struct context *ctx);
/* Takes a buffer that is being deleted out of the current object. */
void feedback_detach(struct context *ctx, struct buffer *buffer);
void feedbacks_fini(struct context *ctx);

static inline struct feedback *feedback_find(struct context *ctx, GLuint name)
{
	return name ? table_get(&ctx->scope.names[KIND_FEEDBACK], name) :
		      &ctx->default_feedback;
}

#endif
