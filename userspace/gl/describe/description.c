// SPDX-License-Identifier: MIT
#include "gl/describe/description.h"

#include <stdlib.h>

#include "gl/core/command.h"

bool description_init(struct context *ctx, const struct mesa_profile *profile)
{
	if (!settings.describes || ctx->description)
		return true;
	ctx->robust = mesa_is_robust(profile);
	ctx->description = calloc(1, sizeof(*ctx->description));
	if (ctx->description)
		ctx->description->profile = *profile;
	return ctx->description;
}

void description_fini(struct context *ctx)
{
	if (!ctx->description)
		return;
	free(ctx->description->buffers.items);
	free(ctx->description->images.items);
	free(ctx->description->batches.items);
	free(ctx->description);
}

struct context *description_begin(const char *command, enum operation_type type,
				  bool listed)
{
	struct context *ctx = current_context;
	struct description *description;

	if (!ctx)
		return NULL;
	/* Asking may raise an error. Any command but a list's would raise it too. */
	if (type == OPERATION_CALL_LIST ? ctx->maybe_inside_begin :
					  context_inside_begin(ctx, NULL))
		return NULL;
	context_lock(ctx, command);
	error_mute(ctx);

	description = ctx->description;
	description->operation = operation_of(ctx, type);
	description->operation.compiled = listed &&
					  ctx->list.mode == GL_COMPILE;
	description->buffers.count = 0;
	description->images.count = 0;
	description->batches.count = 0;
	return ctx;
}

/* The arrays have stopped moving by now. */
static void link_arrays(struct description *description)
{
	struct operation *operation = &description->operation;

	operation->buffers = description->buffers.items;
	operation->buffer_count = description->buffers.count;
	operation->images = description->images.items;
	operation->image_count =
		operation->compiled ? 0 : description->images.count;
	if (!operation->draw)
		return;
	description->draw.batches = description->batches.items;
	description->draw.batch_count = description->batches.count;
	for (size_t i = 0; i < operation->buffer_count; i++)
		if (operation->buffers[i].route == ROUTE_INDICES)
			description->draw.indices = &operation->buffers[i];
}

void description_end(struct context *ctx, bool valid)
{
	const struct operation *operation = &ctx->description->operation;

	link_arrays(ctx->description);
	if (ctx->description->image_handles &&
	    (operation->type == OPERATION_DRAW ||
	     operation->type == OPERATION_DISPATCH))
		description_omit(ctx, OMITS_PROGRAM);
	if (valid && (!operation->compiled || operation->buffer_count))
		observer->operation(operation);
	error_unmute(ctx);
	context_leave(ctx);
}

static void *add(struct context *ctx, struct growing *array, size_t size)
{
	if (array->count == array->room) {
		size_t room = MAX(2 * array->room, 8);
		void *items = reallocarray(array->items, room, size);

		if (!items) {
			description_omit(ctx, OMITS_ANYTHING);
			return &ctx->description->omitted;
		}
		array->items = items;
		array->room = room;
	}
	return (char *)array->items + size * array->count++;
}

struct buffer_access *description_add_buffer(struct context *ctx,
					     enum access_route route,
					     unsigned int flags,
					     const struct buffer *buffer)
{
	struct buffer_access *access =
		add(ctx, &ctx->description->buffers, sizeof(*access));

	*access = (struct buffer_access){ .route = route,
					  .flags = flags,
					  .slot = -1 };
	access_set_buffer(ctx, access, buffer);
	return access;
}

struct image_access *description_add_image(struct context *ctx)
{
	return add(ctx, &ctx->description->images, sizeof(struct image_access));
}

struct batch *description_add_batch(struct context *ctx)
{
	return add(ctx, &ctx->description->batches, sizeof(struct batch));
}

const struct pipeline_state *description_pipeline(struct context *ctx)
{
	struct known_state *known = &ctx->description->known;

	if (!known->has_pipeline)
		mesa_read_pipeline(&ctx->description->profile,
				   &known->pipeline);
	known->has_pipeline = true;
	return &known->pipeline;
}

struct fixed_unit description_fixed_unit(struct context *ctx, GLuint unit)
{
	struct known_state *known = &ctx->description->known;

	if (!(known->has_units & BIT(unit)))
		known->units[unit] =
			mesa_fixed_unit(&ctx->description->profile, unit);
	known->has_units |= BIT(unit);
	return known->units[unit];
}
