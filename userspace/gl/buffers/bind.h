/* SPDX-License-Identifier: MIT */
/*
 * The plain binding points. They are ours: Mesa learns of one only when a
 * command is about to use it, so a buffer that is never drawn has no twin.
 */
#ifndef GEMGL_GL_BUFFERS_BIND_H
#define GEMGL_GL_BUFFERS_BIND_H

#include "gl/buffers/access.h"
#include "gl/buffers/buffer.h"
#include "gl/core/error.h"
#include "renderer/bindings.h"

/* Asks Mesa which targets the context has. */
void bindings_init(struct context *ctx);
void bindings_fini(struct context *ctx);

static inline struct buffer **binding_of(struct context *ctx,
					 enum target target)
{
	return target == TARGET_ELEMENT ? &ctx->vertex_array->element :
					  &ctx->bound[target];
}

static inline void binding_set(struct context *ctx, enum target target,
			       struct buffer *buffer)
{
	struct buffer **binding = binding_of(ctx, target);

	if (unlikely(settings.describes))
		describe_bind(ctx, buffer);
	if (*binding == buffer)
		return;
	ctx->stale |= BIT(target);
	buffer_assign(ctx->group, binding, buffer);
}

/* TARGET_COUNT, with an error, if the context has no such target. */
static inline enum target binding_target(struct context *ctx, GLenum name)
{
	enum target target = target_find(name);

	if (likely(ctx->valid_targets & BIT(target)))
		return target;
	error_report(ctx, GL_INVALID_ENUM, "target 0x%04x", name);
	return TARGET_COUNT;
}

/* The buffer on a target, or NULL with an error: @unbound if there is none. */
static inline struct buffer *binding_buffer(struct context *ctx, GLenum name,
					    GLenum unbound)
{
	enum target target = binding_target(ctx, name);
	struct buffer *buffer;

	if (unlikely(target == TARGET_COUNT))
		return NULL;
	buffer = *binding_of(ctx, target);
	if (unlikely(!buffer))
		error_report(ctx, unbound, "no buffer is bound to %s",
			     targets[target].name);
	return buffer;
}

/* glBindBuffer(). */
void binding_bind(struct context *ctx, GLenum target, GLuint name);
/* Unbinds a buffer that is being deleted. */
void bindings_detach(struct context *ctx, struct buffer *buffer);
/* Brings Mesa up to date on a mask of targets. False with an error. */
bool bindings_sync(struct context *ctx, uint32_t mask);

static inline bool binding_sync(struct context *ctx, enum target target)
{
	struct buffer *buffer = *binding_of(ctx, target);

	if (!(ctx->stale & BIT(target)))
		return true;
	if (!buffer_need_twin(ctx, buffer,
			      target == TARGET_ARRAY ? TWIN_FOR_VERTICES :
						       TWIN_FOR_ANYTHING))
		return false;
	mesa_bind_twin(targets[target].target, buffer_twin(buffer));
	ctx->stale &= ~BIT(target);
	return true;
}

#endif
