// SPDX-License-Identifier: MIT
#include "gl/buffers/buffer.h"

#include <stdlib.h>

#include "gl/buffers/store.h"
#include "gl/buffers/use.h"
#include "gl/core/command.h"
#include "gl/core/observe.h"
#include "renderer/twin.h"

struct buffer *buffer_create(struct context *ctx, GLuint name)
{
	struct buffer *buffer =
		slab_alloc(&ctx->group->buffer_records, sizeof(*buffer));

	if (!buffer) {
		error_no_memory(ctx);
		return NULL;
	}
	ctx->group->buffer_count++;
	*buffer = (struct buffer){ .refs = 1,
				   .name = name,
				   .usage = GL_STATIC_DRAW };
	return buffer;
}

void buffer_abandon(struct group *group, struct buffer *buffer)
{
	const struct context *ctx = current_context;

	group->buffer_count--;
	if (unlikely(buffer->twin)) {
		table_remove(&group->twins, buffer->twin);
		/* A context is being destroyed, and we cannot call Mesa. */
		if (!ctx || ctx->group != group || !ctx->command) {
			buffer->next_dead = group->dead_twins;
			group->dead_twins = buffer;
			return;
		}
		twin_destroy(buffer->twin);
	}
	slab_free(&group->buffer_records, buffer);
}

static void reap_dead_twins(struct group *group, bool in_mesa)
{
	while (group->dead_twins) {
		struct buffer *dead = group->dead_twins;

		group->dead_twins = dead->next_dead;
		if (in_mesa)
			twin_destroy(dead->twin);
		slab_free(&group->buffer_records, dead);
	}
}

void buffers_fini(struct group *group)
{
	reap_dead_twins(group, false);
	table_fini(&group->twins);
	slab_fini(&group->buffer_records);
}

NOINLINE void buffer_end_mapping(struct group *group, struct buffer *buffer,
				 const char *command)
{
	if (unlikely(observer))
		observe_unmap(group, buffer, command);
	store_end_access(buffer->store);
	buffer->map = (struct mapping){ 0 };
}

void buffer_drop_store(struct group *group, struct buffer *buffer)
{
	if (buffer->store)
		use_release_store(group, buffer->store);
	buffer->store = NULL;
	buffer->size = 0;
}

void buffer_destroy(struct group *group, struct buffer *buffer)
{
	if (unlikely(buffer->map.pointer))
		buffer_end_mapping(group, buffer, "the buffer's destruction");
	observe(group, OBSERVED_DESTROYED, buffer);
	buffer_drop_store(group, buffer);
	if (unlikely(buffer->label))
		free(buffer->label);
	buffer_abandon(group, buffer);
}

/* From now on Mesa may read the store at any command that draws. */
NOINLINE static bool point_twin(struct context *ctx, struct buffer *buffer)
{
	struct group *group = ctx->group;
	struct store *store = buffer->store;
	bool pointed;

	error_mute(ctx);
	pointed = twin_point(buffer->twin, store ? store->memory.data : NULL,
			     buffer->size);
	ctx->debug.muted = false;
	if (!pointed) {
		error_unmute(ctx);
		return error_no_memory(ctx);
	}

	if (store &&
	    (store->memory.shared || store->initialized < store->memory.size)) {
		list_add(&store->link, store->memory.shared ?
					       &group->shared_stores :
					       &group->uncleared);
		group_note_change(group);
	}
	return true;
}

static bool create_twin(struct context *ctx, struct buffer *buffer)
{
	struct group *group = ctx->group;

	reap_dead_twins(group, true);
	if (!table_reserve(&group->twins, 1))
		return error_no_memory(ctx);
	buffer->twin = twin_create();
	if (!point_twin(ctx, buffer)) {
		twin_destroy(buffer->twin);
		buffer->twin = 0;
		return false;
	}
	return table_insert(&group->twins, buffer->twin, buffer);
}

static bool mirror_mapping(struct context *ctx, const struct buffer *buffer)
{
	error_mute(ctx);
	twin_map(buffer->twin, buffer->map.offset, buffer->map.length,
		 buffer->map.access);
	return error_unmute(ctx) || error_no_memory(ctx);
}

NOINLINE bool buffer_make_twin(struct context *ctx, struct buffer *buffer,
			       enum twin_purpose purpose)
{
	if (!buffer->twin && !create_twin(ctx, buffer))
		return false;
	if (purpose == TWIN_FOR_VERTICES)
		return true;
	buffer->mirrored = !buffer_exclusively_mapped(buffer) ||
			   mirror_mapping(ctx, buffer);
	return buffer->mirrored;
}

bool buffer_take_store(struct context *ctx, struct buffer *buffer,
		       struct store *store)
{
	bool done = true;

	buffer->store = store;
	buffer->size = store ? (GLsizeiptr)store->memory.size : 0;
	if (buffer->twin) {
		context_note_move(ctx);
		done = point_twin(ctx, buffer);
		if (!done)
			buffer_drop_store(ctx->group, buffer);
	}
	if (unlikely(buffer->label) && buffer->store)
		device_label(&buffer->store->memory, buffer->label);
	return done;
}

bool buffer_set_store(struct context *ctx, struct buffer *buffer,
		      struct store *store)
{
	bool done = buffer_take_store(ctx, buffer, store);

	observe(ctx->group, OBSERVED_RESIZED, buffer);
	return done;
}
