// SPDX-License-Identifier: MIT
#include "gl/objects/follow.h"

struct context *follow_begin(const char *command)
{
	struct context *ctx = current_context;

	/* Inside glBegin, asking raises the error that the command would raise. */
	if (!ctx || context_inside_begin(ctx, NULL))
		return NULL;
	error_collect(ctx);
	ctx->follow.command = command;
	ctx->follow.earlier_error = ctx->error;
	ctx->error = GL_NO_ERROR;
	/* A callback could take the error that tells us how the command went. */
	ctx->debug.postponed = true;
	return ctx;
}

void follow_lock(struct context *ctx)
{
	context_lock(ctx, ctx->follow.command);
	ctx->group->object_changes++;
	ctx->debug.muted = true;
}

void follow_unlock(struct context *ctx)
{
	error_unmute(ctx);
	context_leave(ctx);
}

void follow_resume(struct context *ctx)
{
	error_collect(ctx);
	ctx->follow.succeeded = ctx->error == GL_NO_ERROR;
	if (ctx->follow.earlier_error != GL_NO_ERROR)
		ctx->error = ctx->follow.earlier_error;
	follow_lock(ctx);
}

void follow_end(struct context *ctx)
{
	ctx->debug.postponed = false;
	follow_unlock(ctx);
}

void follow_abandon(struct context *ctx)
{
	if (ctx->follow.earlier_error != GL_NO_ERROR)
		ctx->error = ctx->follow.earlier_error;
	follow_end(ctx);
}
