// SPDX-License-Identifier: MIT
#include "gl/holders/feedback.h"

#include "gl/buffers/buffer.h"
#include "gl/buffers/store.h"
#include "gl/core/error.h"
#include "gl/holders/container.h"
#include "gl/objects/deletion.h"
#include "renderer/bindings.h"

void feedbacks_generated(struct context *ctx, GLsizei n, const GLuint *names)
{
	containers_add(ctx, KIND_FEEDBACK, n, names, mesa_delete_feedbacks);
}

void feedback_attach(struct context *ctx, struct feedback *feedback,
		     GLuint index, struct buffer *buffer)
{
	if (feedback && index < FEEDBACK_BINDINGS)
		buffer_assign(ctx->group, &feedback->buffers[index], buffer);
}

static void empty(struct context *ctx, struct feedback *feedback)
{
	for (GLuint i = 0; i < FEEDBACK_BINDINGS; i++) {
		store_unref(ctx->group, feedback->stores[i]);
		buffer_unref(ctx->group, feedback->buffers[i]);
	}
}

static void unbind_detached(struct context *ctx)
{
	struct feedback *feedback = ctx->feedback;

	for (GLuint i = 0; i < FEEDBACK_BINDINGS; i++) {
		if (!(feedback->detached & BIT(i)))
			continue;
		mesa_unbind_indexed(GL_TRANSFORM_FEEDBACK_BUFFER, i);
		feedback_attach(ctx, feedback, i, NULL);
	}
	feedback->detached = 0;
}

static void set_active(struct context *ctx, bool active)
{
	struct feedback *feedback = ctx->feedback;

	feedback->active = active;
	for (GLuint i = 0; i < FEEDBACK_BINDINGS; i++) {
		const struct buffer *buffer = feedback->buffers[i];

		store_unref(ctx->group, feedback->stores[i]);
		feedback->stores[i] = active && buffer ? buffer->store : NULL;
		if (feedback->stores[i])
			feedback->stores[i]->refs++;
	}
	if (!active)
		unbind_detached(ctx);
}

void feedback_sync(struct context *ctx)
{
	struct feedback *feedback;
	bool active;

	error_mute(ctx);
	feedback =
		feedback_find(ctx, mesa_integer(GL_TRANSFORM_FEEDBACK_BINDING));
	active = mesa_integer(GL_TRANSFORM_FEEDBACK_ACTIVE);
	error_unmute(ctx);

	if (feedback)
		ctx->feedback = feedback;
	if (active != ctx->feedback->active)
		set_active(ctx, active);
}

void feedbacks_deleted(struct context *ctx, GLsizei n, const GLuint *names)
{
	for (GLsizei i = 0; names && i < n; i++) {
		struct feedback *feedback =
			names[i] ? feedback_find(ctx, names[i]) : NULL;

		/* Mesa refuses an active one, and goes no further. */
		if (feedback && feedback->active)
			return;
		if (feedback == ctx->feedback)
			ctx->feedback = &ctx->default_feedback;
		if (feedback)
			empty(ctx, feedback);
		object_deleting(ctx, KIND_FEEDBACK, names[i]);
	}
}

NOINLINE void feedback_detach(struct context *ctx, struct buffer *buffer)
{
	struct feedback *feedback = ctx->feedback;

	for (GLuint i = 0; i < FEEDBACK_BINDINGS; i++)
		if (feedback->buffers[i] == buffer)
			feedback->detached |= BIT(i);
	if (!feedback->active)
		unbind_detached(ctx);
}

void feedbacks_fini(struct context *ctx)
{
	table_for_each(entry, &ctx->scope.names[KIND_FEEDBACK])
		empty(ctx, entry->value);
	empty(ctx, &ctx->default_feedback);
}
