// SPDX-License-Identifier: MIT
#include "gl/core/error.h"

#include <stdarg.h>
#include <stdio.h>

const char *error_name(GLenum error)
{
	switch (error) {
	case GL_INVALID_ENUM:
		return "GL_INVALID_ENUM";
	case GL_INVALID_VALUE:
		return "GL_INVALID_VALUE";
	case GL_INVALID_OPERATION:
		return "GL_INVALID_OPERATION";
	case GL_OUT_OF_MEMORY:
		return "GL_OUT_OF_MEMORY";
	case GL_INVALID_FRAMEBUFFER_OPERATION:
		return "GL_INVALID_FRAMEBUFFER_OPERATION";
	case GL_STACK_OVERFLOW:
		return "GL_STACK_OVERFLOW";
	case GL_STACK_UNDERFLOW:
		return "GL_STACK_UNDERFLOW";
	default:
		return "GL_CONTEXT_LOST";
	}
}

void error_report(struct context *ctx, GLenum error, const char *format, ...)
{
	char cause[192], text[sizeof(cause) + 96];
	va_list args;

	if (ctx->no_error && error != GL_OUT_OF_MEMORY)
		return;
	error_collect(ctx);

	va_start(args, format);
	vsnprintf(cause, sizeof(cause), format, args);
	va_end(args);
	snprintf(text, sizeof(text), "%s in %s(%s)", error_name(error),
		 ctx->command, cause);

	/* Mesa applies the program's message filters to an error of its own. */
	ctx->debug.replacement = text;
	mesa_provoke_error();
	ctx->debug.replacement = NULL;
	mesa_take_error();
	if (ctx->error == GL_NO_ERROR)
		ctx->error = error;
}
