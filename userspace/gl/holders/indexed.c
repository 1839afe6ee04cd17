// SPDX-License-Identifier: MIT
#include "gl/holders/indexed.h"

#include <stdlib.h>

#include "gl/buffers/bind.h"
#include "gl/buffers/use.h"
#include "gl/holders/feedback.h"
#include "renderer/bindings.h"
#include "renderer/reload.h"

#define for_each_shader_target(target)                                        \
	for (enum target target = TARGET_UNIFORM; (target) < TARGET_FEEDBACK; \
	     (target)++)

bool indexed_init(struct context *ctx)
{
	for_each_shader_target(target) {
		struct indexed_bindings *bindings = &ctx->indexed[target];
		GLuint count = mesa_integer(targets[target].count_query);

		free(bindings->buffers);
		bindings->buffers = calloc(count + 1, sizeof(struct buffer *));
		if (!bindings->buffers)
			return false;
		bindings->size.count = count;
	}
	return true;
}

void indexed_fini(struct context *ctx)
{
	for_each_shader_target(target) {
		struct indexed_bindings *bindings = &ctx->indexed[target];

		for (GLuint i = 0; i < bindings->size.reach; i++)
			buffer_unref(ctx->group, bindings->buffers[i]);
		free(bindings->buffers);
	}
}

static GLuint binding_count(const struct context *ctx, enum target target)
{
	if (target == TARGET_FEEDBACK)
		return FEEDBACK_BINDINGS;
	return target < TARGET_FEEDBACK ? ctx->indexed[target].size.count : 0;
}

static void set(struct context *ctx, enum target target, GLuint index,
		struct buffer *buffer)
{
	struct indexed_bindings *bindings;

	if (target == TARGET_FEEDBACK) {
		feedback_attach(ctx, ctx->feedback, index, buffer);
		return;
	}
	bindings = &ctx->indexed[target];
	if (bindings->buffers[index] == buffer)
		return;
	if (buffer)
		bindings->size.reach = MAX(bindings->size.reach, index + 1);
	buffer_assign(ctx->group, &bindings->buffers[index], buffer);
	ctx->stale |= NEED_SHADERS;
}

void indexed_bound(struct context *ctx, GLenum target_name, GLuint index,
		   struct buffer *buffer)
{
	enum target target = target_find(target_name);

	/* A context without error checks lets anything through. */
	if (index >= binding_count(ctx, target))
		return;
	set(ctx, target, index, buffer);
	binding_set(ctx, target, buffer);
}

void indexed_bound_many(struct context *ctx, GLenum target_name, GLuint first,
			GLsizei count)
{
	enum target target = target_find(target_name);
	GLuint limit = binding_count(ctx, target);

	for (GLuint i = first; i < limit && (int64_t)(i - first) < count; i++) {
		GLuint twin =
			mesa_indexed_integer(targets[target].binding_query, i);
		struct buffer *buffer = buffer_of_twin(ctx, twin);

		/* Mesa refuses changes to active feedback. */
		if (target != TARGET_FEEDBACK || !ctx->feedback->active)
			set(ctx, target, i, buffer);
	}
}

NOINLINE void indexed_detach(struct context *ctx, struct buffer *buffer)
{
	for_each_shader_target(target) {
		struct indexed_bindings *bindings = &ctx->indexed[target];

		for (GLuint i = 0; i < bindings->size.reach; i++) {
			if (bindings->buffers[i] != buffer)
				continue;
			mesa_unbind_indexed(targets[target].target, i);
			set(ctx, target, i, NULL);
		}
	}
}

bool indexed_record_uses(struct context *ctx)
{
	for_each_shader_target(target) {
		const struct indexed_bindings *bindings = &ctx->indexed[target];

		for (GLuint i = 0; i < bindings->size.reach; i++)
			if (!use_record(ctx, bindings->buffers[i],
					target != TARGET_UNIFORM))
				return false;
	}
	return true;
}

void indexed_reload(struct context *ctx)
{
	for_each_shader_target(target) {
		const struct indexed_bindings *bindings = &ctx->indexed[target];

		for (GLuint i = 0; i < bindings->size.reach; i++) {
			if (!bindings->buffers[i])
				continue;
			mesa_reload_indexed(targets[target].target, i,
					    bindings->buffers[i]->twin);
			break;
		}
	}
}
