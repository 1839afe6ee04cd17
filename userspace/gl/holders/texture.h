/* SPDX-License-Identifier: MIT */
/*
 * Buffer textures. One holds its buffer for as long as it lives, and it lives
 * while any context has it bound, so their bindings are tracked as well. All of
 * these follow a command of Mesa's, and read back what it did.
 */
#ifndef GEMGL_GL_HOLDERS_TEXTURE_H
#define GEMGL_GL_HOLDERS_TEXTURE_H

#include "gl/core/state.h"

bool textures_init(struct context *ctx);
void textures_fini(struct context *ctx);
void textures_fini_group(struct group *group);

static inline bool textures_tracked(const struct context *ctx)
{
	return atomic_load_explicit(&ctx->group->has_buffer_textures,
				    memory_order_relaxed);
}

static inline GLuint texture_active_unit(void)
{
	return mesa_integer(GL_ACTIVE_TEXTURE) - GL_TEXTURE0;
}

void textures_created(struct context *ctx, GLsizei n, const GLuint *names);
void textures_deleted(struct context *ctx, GLsizei n, const GLuint *names);
void textures_sync_samplers(struct context *ctx, GLuint first, GLsizei count);
void textures_sync_all(struct context *ctx);
/* Neither display lists nor the attribute stack change image units. */
void texture_bound_as_image(struct context *ctx, GLuint unit, GLuint name);
/* After a command that may have failed in part. */
void textures_bound_as_images(struct context *ctx, GLuint first, GLsizei count,
			      const GLuint *names);

/*
 * The record of a buffer texture, by name or by unit, found before Mesa attaches
 * a buffer to it. False, with an error, without memory.
 */
bool texture_named(struct context *ctx, GLuint name, struct texture **texture);
bool texture_on_unit(struct context *ctx, GLuint unit,
		     struct texture **texture);
void texture_attach(struct context *ctx, struct texture *texture,
		    struct buffer *buffer);

/* For a draw. False with an error. */
bool textures_record_uses(struct context *ctx);
/* For a display list, which may have bound any of them for a while. */
void textures_record_all_uses(struct context *ctx);

#endif
