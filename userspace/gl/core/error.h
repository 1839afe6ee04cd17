/* SPDX-License-Identifier: MIT */
/* Errors come from us and from Mesa. glGetError() gives the first. */
#ifndef GEMGL_GL_CORE_ERROR_H
#define GEMGL_GL_CORE_ERROR_H

#include "gl/core/state.h"
#include "renderer/errors.h"

const char *error_name(GLenum error);

/* Tells an observer that wants it of the error in a message of Mesa's form. */
void error_tell(const struct context *ctx, const char *text,
		const void *reporter);

COLD PRINTF(3) void error_report(struct context *ctx, GLenum error,
				 const char *format, ...);

/* Raises an error in the command in progress. Its value is false. */
#define error_raise(...) (error_report(__VA_ARGS__), false)

static inline bool error_no_memory(struct context *ctx)
{
	return error_raise(ctx, GL_OUT_OF_MEMORY, "no memory for GL's records");
}

/* Takes over Mesa's pending error. Returns whether there was none. */
static inline bool error_collect(struct context *ctx)
{
	GLenum error = mesa_take_error();

	if (ctx->error == GL_NO_ERROR)
		ctx->error = error;
	return error == GL_NO_ERROR;
}

/* Between these two, Mesa's errors and messages do not reach the program. */
static inline void error_mute(struct context *ctx)
{
	error_collect(ctx);
	ctx->debug.muted = true;
}

/* Returns whether there was no error. */
static inline bool error_unmute(struct context *ctx)
{
	ctx->debug.muted = false;
	return mesa_take_error() == GL_NO_ERROR;
}

#endif
