// SPDX-License-Identifier: MIT
#include "gl/poison/attempt.h"

struct context *attempt_begin(struct attempt *attempt)
{
	struct context *ctx = current_context;

	/* Inside glBegin, asking raises the error that the command would raise. */
	if (!ctx || context_inside_begin(ctx, NULL))
		return NULL;
	error_collect(ctx);
	attempt->earlier_error = ctx->error;
	attempt->was_postponed = ctx->debug.postponed;
	ctx->error = GL_NO_ERROR;
	/* A callback could take the error that tells us how the command went. */
	ctx->debug.postponed = true;
	return ctx;
}

bool attempt_resume(struct context *ctx, const struct attempt *attempt)
{
	bool succeeded;

	context_lock(ctx, attempt->command);
	error_mute(ctx);
	succeeded = ctx->error == GL_NO_ERROR;
	if (attempt->earlier_error != GL_NO_ERROR)
		ctx->error = attempt->earlier_error;
	return succeeded;
}

void attempt_end(struct context *ctx, const struct attempt *attempt)
{
	ctx->debug.postponed = attempt->was_postponed;
	error_unmute(ctx);
	context_leave(ctx);
}
