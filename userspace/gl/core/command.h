/* SPDX-License-Identifier: MIT */
/* What every command that we take part in begins and ends with. */
#ifndef GEMGL_GL_CORE_COMMAND_H
#define GEMGL_GL_CORE_COMMAND_H

#include "gl/core/debug.h"
#include "gl/core/error.h"
#include "gl/core/state.h"

extern __thread struct context *current_context
	__attribute__((tls_model("initial-exec"), visibility("hidden")));

/* Raises GL_INVALID_OPERATION if so. A NULL @command gives no message. */
bool context_ask_inside_begin(struct context *ctx, const char *command);

static inline bool context_inside_begin(struct context *ctx,
					const char *command)
{
	return unlikely(ctx->maybe_inside_begin) &&
	       context_ask_inside_begin(ctx, command);
}

static inline void context_lock(struct context *ctx, const char *command)
{
	lock_acquire(&ctx->group->lock);
	ctx->command = command;
}

static inline void context_leave(struct context *ctx)
{
	struct group *group = ctx->group;

	device_flush(group->pool);
	ctx->command = NULL;
	lock_release(&group->lock);
	if (unlikely(ctx->debug.deferred))
		debug_deliver(ctx);
}

static inline bool context_require_desktop(struct context *ctx)
{
	return !ctx->es ||
	       error_raise(ctx, GL_INVALID_OPERATION, "not part of OpenGL ES");
}

static inline bool context_require_beyond_es1(struct context *ctx)
{
	return !ctx->es1 || error_raise(ctx, GL_INVALID_OPERATION,
					"not part of OpenGL ES 1");
}

/* glGetError(). */
GLenum command_get_error(struct context *ctx);

#endif
