// SPDX-License-Identifier: MIT
#include "gl/core/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "gl/core/observe.h"
#include "gl/core/settings.h"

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

/* The code whose name starts @text, or else the last, GL_CONTEXT_LOST. */
static GLenum code_in(const char *text)
{
	GLenum code = GL_INVALID_ENUM;

	while (code < GL_CONTEXT_LOST &&
	       strncmp(text, error_name(code), strlen(error_name(code))) != 0)
		code++;
	return code;
}

void error_tell(const struct context *ctx, const char *text,
		const void *reporter)
{
	GLenum code;

	if (!settings.tells_errors)
		return;
	code = code_in(text);
	observer->error(&(struct observed_error){
		.code = code,
		.name = error_name(code),
		.is_shortage = code == GL_OUT_OF_MEMORY,
		.command = ctx->command,
		.cause = mesa_message_cause(text, ctx->maybe_inside_begin),
		.reporter = reporter,
	});
}

void error_report(struct context *ctx, GLenum error, const char *format, ...)
{
	char cause[192], text[sizeof(cause) + 96];
	bool unchecked = ctx->no_error && error != GL_OUT_OF_MEMORY;
	va_list args;

	if (unchecked && !settings.tells_errors)
		return;
	va_start(args, format);
	vsnprintf(cause, sizeof(cause), format, args);
	va_end(args);
	snprintf(text, sizeof(text), "%s in %s(%s)", error_name(error),
		 ctx->command, cause);
	if (unchecked) {
		error_tell(ctx, text, NULL);
		return;
	}
	error_collect(ctx);

	/* Mesa applies the program's message filters to an error of its own. */
	ctx->debug.replacement = text;
	mesa_provoke_error();
	ctx->debug.replacement = NULL;
	mesa_take_error();
	if (ctx->error == GL_NO_ERROR)
		ctx->error = error;
}
