/* SPDX-License-Identifier: MIT */
/* A share group's buffer names, and the objects behind them. */
#ifndef GEMGL_GL_BUFFERS_NAMES_H
#define GEMGL_GL_BUFFERS_NAMES_H

#include "gl/buffers/buffer.h"

/* glGenBuffers(), or with @create glCreateBuffers(). */
void names_generate(struct context *ctx, GLsizei n, GLuint *names, bool create);
void names_fini(struct group *group);
/* Has a deleted name handed out next. */
void names_reuse(struct group *group, GLuint name);

static inline struct buffer *names_find(const struct context *ctx, GLuint name)
{
	return table_get(&ctx->group->names, name);
}

/* glIsBuffer(). */
static inline bool names_have_object(const struct context *ctx, GLuint name)
{
	return names_find(ctx, name);
}

/* Whether it is in use, with an object or without. */
static inline bool names_contains(const struct context *ctx, GLuint name)
{
	return table_probe(&ctx->group->names, name)->name;
}

/* The name's object, or NULL with @error raised. */
struct buffer *names_existing(struct context *ctx, GLuint name, GLenum error);
/* For a name with no buffer: tells any observer if it is not in use at all. */
void names_check(struct context *ctx, GLuint name);
/* The same, but it creates the object where glBindBuffer() would. */
struct buffer *names_bindable(struct context *ctx, GLuint name);

/*
 * A draft is a new object for a name that has none. The name does not lead to it
 * until names_publish(), which cannot fail, so a command can still back out.
 */
struct buffer *names_draft(struct context *ctx, GLuint name);
/* Hands a draft's reference to its name. */
void names_publish(struct context *ctx, struct buffer *buffer);

#endif
