// SPDX-License-Identifier: MIT
#include "gl/holders/forward.h"

#include "gl/buffers/access.h"
#include "gl/buffers/names.h"
#include "gl/core/error.h"
#include "gl/core/observe.h"

static bool may_create(struct context *ctx, GLuint name, enum naming naming)
{
	if (naming == NAMING_EXISTING)
		return false;
	if (names_contains(ctx, name))
		return true;
	if (naming != NAMING_GENERATED && (!ctx->core || ctx->no_error))
		return true;
	if (observer)
		observe_name(ctx->group, OBSERVED_BIND_REFUSED, name);
	return false;
}

static GLuint stand_in(struct context *ctx, GLuint name)
{
	ctx->debug.refused_name = name;
	return MESA_NO_SUCH_BUFFER;
}

NOINLINE bool forward_begin(struct context *ctx, struct forward *forward,
			    GLuint *name, enum naming naming,
			    enum twin_purpose purpose)
{
	*forward = (struct forward){ .buffer = names_find(ctx, *name) };

	if (*name && !forward->buffer) {
		names_check(ctx, *name);
		if (!may_create(ctx, *name, naming)) {
			*name = stand_in(ctx, *name);
			error_collect(ctx);
			return !ctx->no_error;
		}
		forward->buffer = names_draft(ctx, *name);
		if (!forward->buffer)
			return false;
		forward->draft = naming != NAMING_BINDABLE_ALWAYS;
		if (!forward->draft)
			names_publish(ctx, forward->buffer);
	}
	if (!buffer_need_twin(ctx, forward->buffer, purpose)) {
		if (forward->draft)
			buffer_abandon(ctx->group, forward->buffer);
		return false;
	}
	*name = buffer_twin(forward->buffer);
	error_collect(ctx);
	return true;
}

NOINLINE bool forward_end(struct context *ctx, struct forward *forward)
{
	bool succeeded = error_collect(ctx);

	if (forward->draft && succeeded)
		names_publish(ctx, forward->buffer);
	else if (forward->draft)
		buffer_abandon(ctx->group, forward->buffer);
	if (unlikely(settings.describes) && succeeded)
		describe_bind(ctx, forward->buffer);
	return succeeded;
}

bool forward_many(struct context *ctx, GLsizei count, const GLuint **names,
		  GLuint twins[MULTI_BIND_MAX], enum twin_purpose purpose)
{
	if (!*names || count > MULTI_BIND_MAX)
		return true;

	for (GLsizei i = 0; i < count; i++) {
		GLuint name = (*names)[i];
		struct buffer *buffer = names_find(ctx, name);

		if (name && !buffer)
			names_check(ctx, name);
		if (!buffer_need_twin(ctx, buffer, purpose))
			return false;
		if (unlikely(settings.describes))
			describe_bind(ctx, buffer);
		twins[i] = name && !buffer ? stand_in(ctx, name) :
					     buffer_twin(buffer);
	}
	*names = twins;
	return true;
}
