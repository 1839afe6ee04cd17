/* SPDX-License-Identifier: MIT */
/*
 * Buffer textures. One holds its buffer for as long as it lives, and it lives
 * while any context has it bound, so it has a record and its bindings are kept
 * even if no kind is followed. These come after a command of Mesa's, and read
 * back what it did.
 */
#ifndef GEMGL_GL_HOLDERS_TEXTURE_H
#define GEMGL_GL_HOLDERS_TEXTURE_H

#include "gl/core/state.h"

void textures_init(struct context *ctx);

static inline bool textures_tracked(const struct context *ctx)
{
	return atomic_load_explicit(&ctx->group->has_buffer_textures,
				    memory_order_relaxed);
}

static inline bool texture_target_has_buffer(GLenum target)
{
	return target == GL_TEXTURE_BUFFER;
}

static inline bool texture_target_has_image(GLenum target)
{
	return !texture_target_has_buffer(target);
}

static inline GLuint texture_unit(GLenum unit)
{
	return unit - GL_TEXTURE0;
}

static inline GLuint texture_active_unit(void)
{
	return texture_unit(mesa_integer(GL_ACTIVE_TEXTURE));
}

void textures_created(struct context *ctx, GLsizei n, const GLuint *names);
void textures_deleted(struct context *ctx, GLsizei n, const GLuint *names);
void textures_sync_samplers(struct context *ctx, GLuint first, GLsizei count);
void textures_sync_all(struct context *ctx);
/* Neither display lists nor the attribute stack change image units. */
void texture_bound_as_image(struct context *ctx, GLuint unit, GLuint name);
void textures_bound_as_images(struct context *ctx, GLuint first, GLsizei count,
			      const GLuint *names, bool all_bound);

/* Before Mesa attaches a buffer there. False, with an error, without memory. */
bool texture_prepare_unit(struct context *ctx, GLuint unit);
void texture_attach_on_unit(struct context *ctx, GLuint unit,
			    struct buffer *buffer);
void texture_attach_named(struct context *ctx, GLuint name,
			  struct buffer *buffer);

/* For a draw. False with an error. */
bool textures_record_uses(struct context *ctx);
/* For a display list, which may have bound any of them for a while. */
void textures_record_all_uses(struct context *ctx);

#endif
