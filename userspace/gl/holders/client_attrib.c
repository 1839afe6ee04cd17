// SPDX-License-Identifier: MIT
#include "gl/holders/client_attrib.h"

#include <stdlib.h>

#include "gl/buffers/bind.h"
#include "gl/buffers/names.h"
#include "gl/holders/vertex_array.h"
#include "renderer/bindings.h"
#include "renderer/identity.h"

#define PIXEL_TARGETS (BIT(TARGET_PACK) | BIT(TARGET_UNPACK))
#define VERTEX_TARGETS (BIT(TARGET_ARRAY) | BIT(TARGET_ELEMENT))

static uint32_t targets_of(GLbitfield mask)
{
	return (mask & GL_CLIENT_PIXEL_STORE_BIT ? PIXEL_TARGETS : 0) |
	       (mask & GL_CLIENT_VERTEX_ARRAY_BIT ? VERTEX_TARGETS : 0);
}

void client_attribs_reset(struct context *ctx, GLbitfield mask)
{
	error_collect(ctx);
	mesa_reset_client_attribs(mask);
	error_collect(ctx);
	if (ctx->es || ctx->core)
		return;

	for (enum target target = 0; target < TARGET_COUNT; target++)
		if (targets_of(mask) & BIT(target))
			binding_set(ctx, target, NULL);
	if (mask & GL_CLIENT_VERTEX_ARRAY_BIT)
		vertex_array_empty(ctx, ctx->vertex_array);
}

static void save(struct context *ctx, struct client_attribs *saved)
{
	struct group *group = ctx->group;

	if (saved->mask & GL_CLIENT_PIXEL_STORE_BIT) {
		buffer_assign(group, &saved->pack, ctx->bound[TARGET_PACK]);
		buffer_assign(group, &saved->unpack, ctx->bound[TARGET_UNPACK]);
	}
	if (saved->mask & GL_CLIENT_VERTEX_ARRAY_BIT) {
		buffer_assign(group, &saved->array, ctx->bound[TARGET_ARRAY]);
		saved->vertex_array.object.name =
			ctx->vertex_array->object.name;
		vertex_array_copy_slots(ctx, &saved->vertex_array,
					ctx->vertex_array);
		buffer_assign(group, &saved->vertex_array.element,
			      ctx->vertex_array->element);
	}
}

void client_attribs_push(struct context *ctx, GLbitfield mask, bool reset)
{
	struct client_attribs *saved;

	/* Mesa saves its own bindings, so they must be up to date. */
	if (!bindings_sync(ctx, targets_of(mask)))
		return;
	saved = calloc(1, sizeof(*saved));
	if (!saved) {
		error_no_memory(ctx);
		return;
	}
	error_collect(ctx);
	mesa_push_client_attribs(mask);
	if (error_collect(ctx)) {
		saved->mask = mask;
		saved->below = ctx->client_attribs;
		ctx->client_attribs = saved;
		save(ctx, saved);
	} else {
		free(saved);
	}
	if (reset)
		client_attribs_reset(ctx, mask);
}

/*
 * As in Mesa, these two bindings come back by name. In the default vertex array
 * that makes a new buffer of a deleted name; in any other it binds nothing new.
 */
static void rebind(struct context *ctx, enum target target,
		   const struct buffer *saved)
{
	GLuint name = buffer_name(saved);

	if (!name || !ctx->vertex_array->object.name || names_find(ctx, name))
		binding_bind(ctx, targets[target].target, name);
}

static void restore(struct context *ctx, const struct client_attribs *saved)
{
	GLuint name = saved->vertex_array.object.name;
	/* A name that was handed out again has no array until it is bound. */
	struct vertex_array *array =
		!name || mesa_has_object(KIND_VERTEX_ARRAY, name) ?
			vertex_array_find(ctx, name) :
			NULL;

	if (saved->mask & GL_CLIENT_PIXEL_STORE_BIT) {
		binding_set(ctx, TARGET_PACK, saved->pack);
		binding_set(ctx, TARGET_UNPACK, saved->unpack);
	}
	/* Nothing is restored to a vertex array that was deleted. */
	if ((saved->mask & GL_CLIENT_VERTEX_ARRAY_BIT) && array) {
		vertex_array_switch(ctx, array);
		vertex_array_copy_slots(ctx, array, &saved->vertex_array);
		rebind(ctx, TARGET_ARRAY, saved->array);
		rebind(ctx, TARGET_ELEMENT, saved->vertex_array.element);
	}
	ctx->stale |= targets_of(saved->mask);
}

static void discard_top(struct context *ctx)
{
	struct client_attribs *saved = ctx->client_attribs;

	ctx->client_attribs = saved->below;
	buffer_unref(ctx->group, saved->array);
	buffer_unref(ctx->group, saved->pack);
	buffer_unref(ctx->group, saved->unpack);
	vertex_array_empty(ctx, &saved->vertex_array);
	free(saved);
}

void client_attribs_pop(struct context *ctx)
{
	mesa_pop_client_attribs();
	if (!ctx->client_attribs)
		return;
	restore(ctx, ctx->client_attribs);
	discard_top(ctx);
}

void client_attribs_fini(struct context *ctx)
{
	while (ctx->client_attribs)
		discard_top(ctx);
}
