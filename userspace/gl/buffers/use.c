// SPDX-License-Identifier: MIT
#include "gl/buffers/use.h"

#include <stdlib.h>

#include "gl/buffers/store.h"
#include "gl/core/error.h"
#include "renderer/queue.h"

/* A program that never finishes or swaps must not pile up dead stores. */
#define LINGERING_LIMIT MIB(64)
#define LINGERING_COST_PER_STORE 16384

struct use {
	struct store *store; /* uses_retire() drops the reference. */
	struct context *ctx;
	bool writes;
	struct use *next; /* Another context's use of the store. */
	struct list link; /* In the context's @uses. */
};

static struct use *find_use(const struct context *ctx,
			    const struct store *store)
{
	struct use *use = store->uses;

	while (use && use->ctx != ctx)
		use = use->next;
	return use;
}

bool use_is_recorded(const struct context *ctx, const struct buffer *buffer)
{
	return !buffer || !buffer->store || find_use(ctx, buffer->store);
}

bool use_record(struct context *ctx, const struct buffer *buffer, bool writes)
{
	struct store *store = buffer ? buffer->store : NULL;
	struct use *use;

	if (!store)
		return true;
	use = find_use(ctx, store);
	if (!use) {
		use = malloc(sizeof(*use));
		if (!use)
			return error_no_memory(ctx);
		*use = (struct use){ .store = store,
				     .ctx = ctx,
				     .next = store->uses };
		list_add(&use->link, &ctx->uses);
		store->uses = use;
		store->refs++;
	}
	if (writes) {
		use->writes = true;
		ctx->shaders_write = true;
		ctx->stale |= NEED_COMPUTE;
	}
	return true;
}

void use_release_store(struct group *group, struct store *store)
{
	if (unlikely(store->uses))
		store_mark_lingering(store);
	for (struct use *use = store->uses; use; use = use->next)
		use->ctx->lingering_cost +=
			store->memory.size + LINGERING_COST_PER_STORE;
	store_unref(group, store);
}

static void end_shared_access(struct context *ctx)
{
	struct store *store;

	list_for_each_entry(store, &ctx->group->shared_stores, link) {
		if (store->renderer_access)
			store_end_access(store);
		store->renderer_access = false;
	}
	ctx->accesses_shared = false;
	/* Whichever context draws next begins the access again. */
	group_note_change(ctx->group);
}

void uses_retire(struct context *ctx)
{
	struct use *use;

	list_for_each_entry(use, &ctx->uses, link) {
		struct use **link = &use->store->uses;

		while (*link != use)
			link = &(*link)->next;
		*link = use->next;
		store_unref(ctx->group, use->store);
		free(use);
	}
	list_init(&ctx->uses);
	if (ctx->accesses_shared)
		end_shared_access(ctx);
	ctx->lingering_cost = 0;
	ctx->shaders_write = false;
	ctx->stale |= NEED_SHADERS;
}

NOINLINE void uses_finish(struct context *ctx)
{
	mesa_await_shaders();
	uses_retire(ctx);
}

void uses_limit_lingering(struct context *ctx)
{
	if (ctx->lingering_cost >= LINGERING_LIMIT)
		uses_finish(ctx);
}

void uses_ask_to_finish(struct group *group)
{
	struct context *ctx;

	list_for_each_entry(ctx, &group->contexts, link)
		if (ctx->lingering_cost)
			ctx->lingering_cost = LINGERING_LIMIT;
	group_note_change(group);
}

NOINLINE void use_await_writers(struct context *ctx, const struct store *store)
{
	for (const struct use *use = store->uses; use; use = use->next) {
		if (use->writes) {
			uses_finish(ctx);
			return;
		}
	}
}
