// SPDX-License-Identifier: MIT
#include "gl/core/command.h"

#include <stdio.h>

__thread struct context *current_context;

COLD bool context_ask_inside_begin(struct context *ctx, const char *command)
{
	char text[128];

	snprintf(text, sizeof(text),
		 "GL_INVALID_OPERATION in %s(inside glBegin/glEnd)",
		 command ? command : "");
	ctx->debug.replacement = text;
	ctx->debug.muted = !command;
	ctx->maybe_inside_begin = mesa_is_inside_begin();
	ctx->debug.muted = false;
	ctx->debug.replacement = NULL;
	return ctx->maybe_inside_begin;
}

GLenum command_get_error(struct context *ctx)
{
	GLenum error;

	if (context_inside_begin(ctx, "glGetError"))
		return GL_NO_ERROR;
	error_collect(ctx);
	error = ctx->error;
	ctx->error = GL_NO_ERROR;
	return error;
}
