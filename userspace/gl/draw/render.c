// SPDX-License-Identifier: MIT
#include "gl/draw/render.h"

#include "gl/buffers/bind.h"
#include "gl/buffers/data.h"
#include "gl/buffers/names.h"
#include "gl/buffers/store.h"
#include "gl/core/command.h"
#include "gl/holders/indexed.h"
#include "gl/holders/texture.h"
#include "renderer/queue.h"
#include "renderer/reload.h"

/* An image's memory is shared with the display or another process. */
static atomic_bool images_are_shared;

static void expose_stores(struct context *ctx)
{
	struct group *group = ctx->group;
	struct store *store;

	list_for_each_entry(store, &group->uncleared, link) {
		store_clear_to(store, store->memory.size);
		list_remove(&store->link);
	}
	list_for_each_entry(store, &group->shared_stores, link) {
		if (!store->renderer_access)
			store_begin_access(store);
		store->renderer_access = true;
		ctx->accesses_shared = true;
	}
}

static void reload_moved(struct context *ctx)
{
	error_mute(ctx);
	mesa_reload_vertex_buffers();
	indexed_reload(ctx);
	if (textures_tracked(ctx))
		mesa_reload_textures();
	error_unmute(ctx);
	ctx->seen_moves = ctx->group->moves;
}

static void await_transfers(struct context *ctx, uint32_t needs)
{
	for (needs &= BIT(TARGET_COUNT) - 1; needs; needs &= needs - 1) {
		enum target target = __builtin_ctz(needs);
		const struct buffer *buffer = ctx->bound[target];

		if (!buffer ||
		    !mesa_transfer_overtakes_shaders(targets[target].target))
			continue;
		if (buffer->store)
			use_await(ctx, buffer->store);
		/* A shader may write to it before the next transfer. */
		ctx->stale |= BIT(target);
	}
}

/* The part that calls Mesa, which cannot be done inside glBegin and glEnd. */
static bool update_mesa(struct context *ctx, uint32_t needs)
{
	if (!bindings_sync(ctx, needs))
		return false;
	if (ctx->seen_moves != ctx->group->moves)
		reload_moved(ctx);
	await_transfers(ctx, needs);
	uses_limit_lingering(ctx);
	if (needs & NEED_COMPUTE) {
		if (ctx->shaders_write && mesa_dispatch_overtakes_shaders())
			uses_finish(ctx);
		ctx->stale &= ~NEED_COMPUTE;
	}
	return true;
}

static bool prepare_locked(struct context *ctx, uint32_t needs, bool inside)
{
	struct group *group = ctx->group;

	if (!inside && !update_mesa(ctx, needs))
		return false;

	expose_stores(ctx);
	if (ctx->seen_changes != group->changes)
		ctx->stale |= NEED_SHADERS;
	if (ctx->seen_moves == group->moves)
		ctx->seen_changes = group->changes;

	if (needs & ctx->stale & NEED_SHADERS) {
		if (!indexed_record_uses(ctx) || !textures_record_uses(ctx))
			return false;
		ctx->stale &= ~NEED_SHADERS;
	}
	return true;
}

static void end_writes(struct context *ctx, const char *command)
{
	if (unlikely(ctx->stale & NEED_TOUCH)) {
		context_lock(ctx, command);
		data_touch_written(ctx);
		context_leave(ctx);
	}
	ctx->written_twin = 0;
}

NOINLINE bool render_catch_up(struct context *ctx, uint32_t needs,
			      const char *command)
{
	bool inside, ready;

	/* These may call Mesa. After a glBegin they find nothing left to do. */
	indexed_sync(ctx);
	end_writes(ctx, command);
	if (!render_is_behind(ctx, needs))
		return true;

	/* Inside glBegin, asking raises the error that the command would raise. */
	inside = needs & INSIDE_BEGIN_OK ? ctx->maybe_inside_begin :
					   context_inside_begin(ctx, NULL);
	context_lock(ctx, command);
	ready = prepare_locked(ctx, needs, inside);
	context_leave(ctx);
	return ready;
}

bool render_prepare_buffer(struct context *ctx, GLuint name)
{
	const struct buffer *buffer = names_find(ctx, name);

	if (buffer && buffer->store)
		use_await(ctx, buffer->store);
	return prepare_locked(ctx, 0, false);
}

void render_finished(struct context *ctx)
{
	end_writes(ctx, "glFinish");
	if (!uses_pending(ctx) || context_inside_begin(ctx, NULL))
		return;
	context_lock(ctx, "glFinish");
	uses_retire(ctx);
	context_leave(ctx);
}

void render_finish(struct context *ctx)
{
	end_writes(ctx, "glFinish");
	if ((!uses_pending(ctx) && !images_are_shared) ||
	    context_inside_begin(ctx, NULL))
		return;
	/* Without the lock: other contexts need not wait with us. */
	mesa_await_shaders();
	render_finished(ctx);
}

void render_share_images(void)
{
	images_are_shared = true;
}

bool render_hand_over(struct context *ctx)
{
	if (!images_are_shared && !ctx->accesses_shared)
		return false;
	render_finish(ctx);
	return true;
}

/*
 * No other thread can finish this context. So when it hands its work to another
 * context, it finishes now and holds nothing while it idles.
 */
void render_flushed(struct context *ctx)
{
	bool alone;

	/* Another context may draw next. */
	end_writes(ctx, "glFlush");
	if (render_hand_over(ctx) || !uses_pending(ctx))
		return;
	lock_acquire(&ctx->group->lock);
	alone = list_is_singular(&ctx->group->contexts);
	lock_release(&ctx->group->lock);
	if (!alone)
		render_finish(ctx);
}
