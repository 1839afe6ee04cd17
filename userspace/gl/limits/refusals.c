// SPDX-License-Identifier: MIT
#include "gl/limits/refusals.h"

#include <stdio.h>
#include <string.h>

#include "gl/core/command.h"
#include "gl/limits/minimums.h"

#define BEYOND_ANY_LIMIT (1 << 20)

/* Without error checks, Mesa would go by the spoilt parameter. */
static bool can_refuse(const struct context *ctx)
{
	return ctx && ctx->limits && !ctx->no_error;
}

static void refuse(struct context *ctx, const char *command, const char *what,
		   long long value, const char *fault, struct limit limit)
{
	if (ctx->debug.replacement)
		return;
	snprintf(ctx->limits->refusal, sizeof(ctx->limits->refusal),
		 "%s in %s(%s %lld %s the portable %s of %d)",
		 error_name(GL_INVALID_VALUE), command, what, value, fault,
		 limit.name, limit.value);
	ctx->debug.replacement = ctx->limits->refusal;
}

GLintptr limited_offset(struct context *ctx, const char *command, GLenum target,
			GLuint buffer, GLintptr offset)
{
	enum target index = target_find(target);
	struct limit alignment;

	if (!can_refuse(ctx) || !buffer || index == TARGET_COUNT)
		return offset;
	alignment = limit_of(ctx, index == TARGET_TEXTURE ?
					  GL_TEXTURE_BUFFER_OFFSET_ALIGNMENT :
					  targets[index].alignment_query);
	if (!alignment.name || offset < 0 || !(offset % alignment.value))
		return offset;
	refuse(ctx, command, "offset", offset, "is no multiple of", alignment);
	return offset | 1;
}

const GLintptr *limited_offsets(struct context *ctx, const char *command,
				GLenum target, GLsizei count,
				const GLuint *buffers, const GLintptr *offsets,
				GLintptr spoilt[MULTI_BIND_MAX])
{
	if (!buffers || !offsets || count > MULTI_BIND_MAX)
		return offsets;
	for (GLsizei i = 0; i < count; i++)
		spoilt[i] = limited_offset(ctx, command, target, buffers[i],
					   offsets[i]);
	return spoilt;
}

#define PROXY(name)                                        \
	{                                                  \
		GL_PROXY_TEXTURE_##name, GL_TEXTURE_##name \
	}

/* GL_NONE if it is no proxy. */
static GLenum target_of_proxy(GLenum proxy)
{
	static const GLenum pairs[][2] = {
		PROXY(1D),
		PROXY(2D),
		PROXY(3D),
		PROXY(CUBE_MAP),
		PROXY(1D_ARRAY),
		PROXY(2D_ARRAY),
		PROXY(RECTANGLE),
		PROXY(CUBE_MAP_ARRAY),
		PROXY(2D_MULTISAMPLE),
		PROXY(2D_MULTISAMPLE_ARRAY),
	};

	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++)
		if (pairs[i][0] == proxy)
			return pairs[i][1];
	return GL_NONE;
}

/* NULL for a target that Mesa will refuse anyway. */
static const struct texture_target *target_of(struct context *ctx,
					      const struct image_call *call)
{
	static const struct texture_target renderbuffer = {
		.size_query = GL_MAX_RENDERBUFFER_SIZE, .dimensions = 2
	};
	GLenum target = target_of_proxy(call->target) ?:
				whole_target(call->target);
	unsigned int index;

	if (call->form == IMAGE_RENDERBUFFER)
		return &renderbuffer;
	if (call->way == IMAGE_NAMED && !context_inside_begin(ctx, NULL)) {
		error_mute(ctx);
		target = mesa_texture_target(call->name);
		error_unmute(ctx);
	}
	index = texture_target_index(target);
	return index < TEXTURE_TARGET_BUFFER ? &texture_targets[index] : NULL;
}

GLsizei limited_width(struct context *ctx, const char *command,
		      const struct image_call *call)
{
	static const char *const names[] = { "width", "height", "depth" };
	const GLsizei sizes[] = { call->width, call->height, call->depth };
	const struct texture_target *target =
		can_refuse(ctx) ? target_of(ctx, call) : NULL;

	if (!target || (GLuint)call->level > 30 || (GLuint)call->border > 1)
		return call->width;
	for (size_t i = 0; i < MIN(call->dimensions, ARRAY_SIZE(sizes)); i++) {
		bool is_layers = i >= target->dimensions;
		struct limit limit =
			limit_of(ctx, is_layers ? GL_MAX_ARRAY_TEXTURE_LAYERS :
						  target->size_query);
		GLint most = is_layers ? limit.value :
					 (limit.value >> call->level) +
						 2 * call->border;

		if (!limit.name || sizes[i] <= most)
			continue;
		/* A proxy takes a size that is too large with no error. */
		if (target_of_proxy(call->target))
			return BEYOND_ANY_LIMIT;
		refuse(ctx, command, names[i], sizes[i],
		       call->level && !is_layers ?
			       "is too much at that level for" :
			       "is more than",
		       limit);
		/* A display list would read the pixels of a larger width. */
		return -1;
	}
	return call->width;
}
