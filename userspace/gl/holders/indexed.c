// SPDX-License-Identifier: MIT
#include "gl/holders/indexed.h"

#include <stdlib.h>

#include "gl/buffers/bind.h"
#include "gl/buffers/names.h"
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
		GLenum alignment = targets[target].alignment_query;

		bindings->misaligned =
			(alignment ? mesa_integer(alignment) : 4) - 1;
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

NOINLINE static void set(struct context *ctx, enum target target, GLuint index,
			 struct buffer *buffer)
{
	struct indexed_bindings *bindings;

	if (target == TARGET_FEEDBACK) {
		feedback_attach(ctx, ctx->feedback, index, buffer);
		return;
	}
	bindings = &ctx->indexed[target];
	if (index < DEFERRABLE_BINDINGS)
		bindings->deferred &= ~(1ull << index);
	if (bindings->buffers[index] == buffer)
		return;
	if (buffer)
		bindings->size.reach = MAX(bindings->size.reach, index + 1);
	buffer_assign(ctx->group, &bindings->buffers[index], buffer);
	if (target != TARGET_UNIFORM || !use_is_recorded(ctx, buffer))
		ctx->stale |= NEED_SHADERS;
}

static inline bool defer(struct context *ctx, GLenum target_name, GLuint index,
			 GLuint name, GLintptr offset, GLsizeiptr size)
{
	enum target target = target_find(target_name);
	struct indexed_bindings *bindings;
	struct buffer *buffer;

	if (target < TARGET_UNIFORM || target >= TARGET_FEEDBACK)
		return false;
	bindings = &ctx->indexed[target];
	if (index >= MIN(bindings->size.count, DEFERRABLE_BINDINGS) ||
	    offset < 0 || (offset & bindings->misaligned))
		return false;
	buffer = names_find(ctx, name);
	if (!buffer || !buffer->mirrored)
		return false;

	if (bindings->buffers[index] != buffer)
		set(ctx, target, index, buffer);
	binding_set(ctx, target, buffer);
	bindings->ranges[index].offset = offset;
	bindings->ranges[index].size = size;
	bindings->deferred |= 1ull << index;
	ctx->stale |= NEED_RANGES;
	return true;
}

bool indexed_defer_base(struct context *ctx, GLenum target, GLuint index,
			GLuint name)
{
	return defer(ctx, target, index, name, 0, 0);
}

bool indexed_defer_range(struct context *ctx, GLenum target, GLuint index,
			 GLuint name, GLintptr offset, GLsizeiptr size)
{
	return size > 0 && defer(ctx, target, index, name, offset, size);
}

void indexed_sync(struct context *ctx)
{
	if (!(ctx->stale & NEED_RANGES))
		return;
	ctx->stale &= ~NEED_RANGES;
	for_each_shader_target(target) {
		struct indexed_bindings *bindings = &ctx->indexed[target];

		for (; bindings->deferred;
		     bindings->deferred &= bindings->deferred - 1) {
			GLuint i = __builtin_ctzll(bindings->deferred);

			mesa_bind_indexed(targets[target].target, i,
					  bindings->buffers[i]->twin,
					  bindings->ranges[i].offset,
					  bindings->ranges[i].size);
		}
	}
}

NOINLINE void indexed_bound(struct context *ctx, GLenum target_name,
			    GLuint index, struct buffer *buffer)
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
