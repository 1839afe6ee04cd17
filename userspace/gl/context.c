// SPDX-License-Identifier: MIT
#include "gl/context.h"

#include <stdlib.h>

#include "gl/attach.h"
#include "gl/buffers/bind.h"
#include "gl/buffers/names.h"
#include "gl/buffers/use.h"
#include "gl/core/command.h"
#include "gl/core/error_log.h"
#include "gl/core/groups.h"
#include "gl/core/observe.h"
#include "gl/describe/description.h"
#include "gl/draw/render.h"
#include "gl/holders/client_attrib.h"
#include "gl/holders/feedback.h"
#include "gl/holders/indexed.h"
#include "gl/holders/texture.h"
#include "gl/holders/vertex_array.h"
#include "gl/limits/minimums.h"
#include "gl/objects/object.h"
#include "gl/query.h"
#include "gl/strings.h"
#include "renderer/profile.h"
#include "renderer/renaming.h"
#include "util/complain.h"

bool contexts_prepare(void)
{
	observer_load();
	query_init();
	return settings_load() && device_open(observer);
}

static struct group *group_create(void)
{
	struct group *group = calloc(1, sizeof(*group));

	if (!group)
		return NULL;
	name_pool_init(&group->deleted_names);
	table_init(&group->names);
	table_init(&group->early_labels);
	table_init(&group->twins);
	scope_init(&group->scope, group, group);
	table_init(&group->default_textures);
	list_init(&group->uncleared);
	list_init(&group->shared_stores);
	list_init(&group->contexts);
	groups_add(group);
	return group;
}

static void group_destroy(struct group *group)
{
	groups_remove(group);
	holds_fini(&group->default_textures);
	scope_fini(&group->scope);
	names_fini(group);
	buffers_fini(group);
	slab_fini(&group->store_records);
	device_pool_destroy(group->pool);
	free(group);
}

struct context *context_create(struct context *share)
{
	struct context *ctx = calloc(1, sizeof(*ctx));

	if (!ctx)
		return NULL;
	ctx->group = share ? share->group : group_create();
	if (!ctx->group ||
	    (settings.reuse_names && !(ctx->renaming = renaming_create()))) {
		if (ctx->group && !share)
			group_destroy(ctx->group);
		free(ctx);
		return NULL;
	}
	ctx->vertex_array = &ctx->default_vertex_array;
	ctx->feedback = &ctx->default_feedback;
	ctx->stale = NEED_SHADERS;
	scope_init(&ctx->scope, ctx, ctx->group);
	table_init(&ctx->bindings);
	list_init(&ctx->uses);

	lock_acquire(&ctx->group->lock);
	ctx->seen_moves = ctx->group->moves;
	ctx->group->was_shared |= !list_empty(&ctx->group->contexts);
	list_add(&ctx->link, &ctx->group->contexts);
	lock_release(&ctx->group->lock);
	return ctx;
}

void context_destroy(struct context *ctx)
{
	struct group *group = ctx->group;
	bool last;

	lock_acquire(&group->lock);
	group->object_changes++;
	last = list_is_singular(&group->contexts);
	observe_context_ending(ctx, last);
	list_remove(&ctx->link);
	uses_retire(ctx);
	client_attribs_fini(ctx);
	vertex_arrays_fini(ctx);
	feedbacks_fini(ctx);
	holds_fini(&ctx->bindings);
	scope_fini(&ctx->scope);
	indexed_fini(ctx);
	bindings_fini(ctx);
	device_flush(group->pool);
	lock_release(&group->lock);

	if (last)
		group_destroy(group);
	renaming_destroy(ctx->renaming);
	debug_fini(ctx);
	strings_fini(ctx);
	free(ctx->list.steps);
	free(ctx->formats);
	description_fini(ctx);
	limits_fini(ctx);
	free(ctx);
}

static const char *context_learn(struct context *ctx)
{
	struct mesa_profile profile;
	const char *problem = mesa_adopt_context(&profile);

	if (problem)
		return problem;
	ctx->es = profile.es;
	ctx->es1 = profile.es1;
	ctx->core = profile.core;
	ctx->no_error = profile.no_error;
	bindings_init(ctx);
	textures_init(ctx);
	if (!limits_init(ctx) || !indexed_init(ctx) ||
	    !description_init(ctx, &profile))
		return "out of memory";
	return NULL;
}

static bool context_initialize(struct context *ctx)
{
	struct context *previous = current_context;
	const char *problem;

	debug_init(ctx);
	ctx->debug.muted = true;
	current_context = ctx;
	/* It may have been given another surface. */
	if (ctx && ctx->description)
		description_forget_state(ctx);
	error_log_start();
	lock_acquire(&ctx->group->lock);
	problem = context_learn(ctx);
	lock_release(&ctx->group->lock);
	error_unmute(ctx);
	current_context = previous;

	if (problem)
		complain("cannot use this context: %s", problem);
	ctx->initialized = !problem;
	return !problem;
}

bool context_make_current(struct context *ctx)
{
	if (ctx && !ctx->initialized && !context_initialize(ctx))
		return false;
	current_context = ctx;
	/* It may have been given another surface. */
	if (ctx && ctx->description)
		description_forget_state(ctx);
	renaming_make_current(ctx ? ctx->renaming : NULL);
	return true;
}

void context_retire_current(void)
{
	if (current_context)
		render_finish(current_context);
}

void contexts_share_images(void)
{
	render_share_images();
}

void context_hand_over(void)
{
	if (current_context)
		render_hand_over(current_context);
}

void context_end_frame(uint64_t surface)
{
	context_retire_current();
	observe_frame(surface);
}

void context_raise_out_of_memory(const char *command, const char *cause)
{
	struct context *ctx = current_context;

	if (!ctx || context_inside_begin(ctx, NULL))
		return;
	context_lock(ctx, command);
	error_report(ctx, GL_OUT_OF_MEMORY, "%s", cause);
	context_leave(ctx);
}
