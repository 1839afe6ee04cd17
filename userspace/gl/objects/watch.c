// SPDX-License-Identifier: MIT
#include "gl/objects/watch.h"

bool watch_init_group(struct group *group)
{
	if (!gl_objects_are_followed())
		return true;
	group->watch = calloc(1, sizeof(*group->watch));
	if (!group->watch)
		return false;
	scope_init(&group->watch->scope, group, group);
	table_init(&group->watch->default_textures);
	return true;
}

bool watch_init_context(struct context *ctx)
{
	if (!gl_objects_are_followed())
		return true;
	ctx->watch = calloc(1, sizeof(*ctx->watch));
	if (!ctx->watch)
		return false;
	scope_init(&ctx->watch->scope, ctx, ctx->group);
	table_init(&ctx->watch->bindings);
	return true;
}

void watch_fini_group(struct group *group)
{
	if (!group->watch)
		return;
	holds_release(&group->watch->default_textures, NULL);
	scope_fini(&group->watch->scope);
	free(group->watch);
}

void watch_fini_context(struct context *ctx)
{
	if (!ctx->watch)
		return;
	holds_release(&ctx->watch->bindings, NULL);
	scope_fini(&ctx->watch->scope);
	free(ctx->watch->list_steps);
	free(ctx->watch->formats);
	free(ctx->watch);
}

struct context *watch_begin(const char *command)
{
	struct context *ctx = current_context;

	/* Where asking raises an error, the command is about to raise the same. */
	if (!ctx || context_inside_begin(ctx, NULL))
		return NULL;
	error_collect(ctx);
	ctx->watch->command = command;
	ctx->watch->earlier_error = ctx->error;
	ctx->error = GL_NO_ERROR;
	/* A callback could take the error that tells us how the command went. */
	ctx->debug.postponed = true;
	return ctx;
}

void watch_lock(struct context *ctx)
{
	context_lock(ctx, ctx->watch->command);
	ctx->debug.muted = true;
}

void watch_unlock(struct context *ctx)
{
	error_unmute(ctx);
	context_leave(ctx);
}

void watch_resume(struct context *ctx)
{
	error_collect(ctx);
	ctx->watch->succeeded = ctx->error == GL_NO_ERROR;
	if (ctx->watch->earlier_error != GL_NO_ERROR)
		ctx->error = ctx->watch->earlier_error;
	watch_lock(ctx);
}

void watch_end(struct context *ctx)
{
	ctx->debug.postponed = false;
	watch_unlock(ctx);
}

void watch_abandon(struct context *ctx)
{
	if (ctx->watch->earlier_error != GL_NO_ERROR)
		ctx->error = ctx->watch->earlier_error;
	watch_end(ctx);
}
