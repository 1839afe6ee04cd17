// SPDX-License-Identifier: MIT
#include "gl/buffers/bind.h"

#include "gl/buffers/names.h"
#include "renderer/profile.h"

void bindings_init(struct context *ctx)
{
	for (enum target target = 0; target < TARGET_COUNT; target++)
		if (mesa_has_buffer_target(targets[target].target,
					   ctx->no_error))
			ctx->valid_targets |= BIT(target);
}

void bindings_fini(struct context *ctx)
{
	for (enum target target = 0; target < TARGET_COUNT; target++)
		buffer_assign(ctx->group, &ctx->bound[target], NULL);
}

void binding_bind(struct context *ctx, GLenum target_name, GLuint name)
{
	enum target target = binding_target(ctx, target_name);
	struct buffer *buffer = NULL;

	if (target == TARGET_COUNT)
		return;
	if (name) {
		buffer = names_bindable(ctx, name);
		if (!buffer)
			return;
	}
	binding_set(ctx, target, buffer);
}

void bindings_detach(struct context *ctx, struct buffer *buffer)
{
	for (enum target target = 0; buffer->refs > 1 && target < TARGET_COUNT;
	     target++) {
		struct buffer **binding = binding_of(ctx, target);

		if (*binding == buffer) {
			*binding = NULL;
			ctx->stale |= BIT(target);
			buffer->refs--;
		}
	}
}

bool bindings_sync(struct context *ctx, uint32_t mask)
{
	for (mask &= ctx->stale & (BIT(TARGET_COUNT) - 1); mask;
	     mask &= mask - 1)
		if (!binding_sync(ctx, __builtin_ctz(mask)))
			return false;
	return true;
}
