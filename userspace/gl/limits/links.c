// SPDX-License-Identifier: MIT
#include "gl/limits/links.h"

#include <stdio.h>

#include "gl/core/command.h"
#include "gl/limits/minimums.h"
#include "renderer/state/blocks.h"

void limit_forget_link(struct context *ctx, GLuint program)
{
	if (ctx && ctx->limits)
		table_remove(&ctx->limits->failed_links, program);
}

/* The query of the limit that it goes beyond, or 0. */
static GLenum exceeded_by(const struct context *ctx, GLuint program)
{
	if (mesa_largest_uniform_block(program) >
	    limit_of(ctx, GL_MAX_UNIFORM_BLOCK_SIZE).value)
		return GL_MAX_UNIFORM_BLOCK_SIZE;
	if (mesa_largest_storage_block(program) >
	    limit_of(ctx, GL_MAX_SHADER_STORAGE_BLOCK_SIZE).value)
		return GL_MAX_SHADER_STORAGE_BLOCK_SIZE;
	return 0;
}

void limit_link(struct context *ctx, GLuint program)
{
	uintptr_t query;

	if (!ctx || !ctx->limits || context_inside_begin(ctx, NULL))
		return;
	limit_forget_link(ctx, program);
	/* Failing the link comes through here too. */
	if (ctx->debug.muted)
		return;
	error_mute(ctx);
	query = exceeded_by(ctx, program);
	if (query) {
		mesa_fail_link(program);
		table_insert(&ctx->limits->failed_links, program,
			     (void *)query);
	}
	error_unmute(ctx);
}

/* As snprintf(), or 0 if the link is not one that we failed. */
static int write_log(const struct context *ctx, GLuint program, char *log,
		     size_t room)
{
	uintptr_t query = ctx && ctx->limits ?
				  (uintptr_t)table_get(
					  &ctx->limits->failed_links, program) :
				  0;
	struct limit limit = limit_of(ctx, query);

	if (!limit.name)
		return 0;
	return snprintf(log, room,
			"error: a block is larger than the portable %s of %d\n",
			limit.name, limit.value);
}

bool limit_log_length(struct context *ctx, GLuint program, GLenum pname,
		      GLint *length)
{
	int size = pname == GL_INFO_LOG_LENGTH && length ?
			   write_log(ctx, program, NULL, 0) :
			   0;

	if (size)
		*length = size + 1;
	return size;
}

bool limit_log(struct context *ctx, GLuint program, GLsizei room,
	       GLsizei *length, GLchar *log)
{
	int size = log && room > 0 ? write_log(ctx, program, log, room) : 0;

	if (size && length)
		*length = MIN(size, room - 1);
	return size;
}
