/* SPDX-License-Identifier: MIT */
/*
 * While objects are followed, a command that makes, binds, fills or deletes one
 * passes through a generated wrapper, which calls these around the
 * command's usual function:
 *
 *   follow_begin, [follow_lock, ..., follow_unlock], the command,
 *   follow_resume, ..., follow_end
 *
 * Under the lock, Mesa's errors and messages do not reach the program.
 */
#ifndef GEMGL_GL_OBJECTS_FOLLOW_H
#define GEMGL_GL_OBJECTS_FOLLOW_H

#include "gl/core/command.h"
#include "gl/objects/object.h"

/* The current context, or NULL if the command must only be passed on. */
struct context *follow_begin(const char *command);
void follow_lock(struct context *ctx);
void follow_unlock(struct context *ctx);
/* After the command: learns whether it succeeded, and locks. */
void follow_resume(struct context *ctx);
void follow_end(struct context *ctx);
/* Under the lock, in place of the command and all after it. */
void follow_abandon(struct context *ctx);

/* For a command that a display list can record: whether it took effect. */
static inline bool follow_executed(const struct context *ctx)
{
	return ctx->follow.succeeded && ctx->list.mode != GL_COMPILE;
}

#endif
