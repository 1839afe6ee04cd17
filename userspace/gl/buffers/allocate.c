// SPDX-License-Identifier: MIT
#include "gl/buffers/allocate.h"

#include <errno.h>

#include "gl/buffers/access.h"
#include "gl/buffers/buffer.h"
#include "gl/buffers/data.h"
#include "gl/buffers/map.h"
#include "gl/buffers/shortage.h"
#include "gl/buffers/store.h"
#include "gl/core/error.h"
#include "gl/core/observe.h"
#include "gl/core/stage.h"

COLD static int reclaim_and_alloc(struct context *ctx, struct buffer *buffer,
				  uint64_t size, struct device_memory *memory)
{
	struct group *group = ctx->group;
	int error = -ENOSPC;

	for (int step = 0; error == -ENOSPC && shortage_wait(ctx, size, &step);)
		error = device_alloc(&group->pool, size, memory);
	/* A racing thread may have given the buffer a store meanwhile. */
	if (buffer->map.pointer)
		map_end(ctx, buffer);
	buffer_drop_store(group, buffer);
	return error;
}

COLD static int alloc_observed(struct group *group, const struct buffer *buffer,
			       uint64_t size, GLbitfield flags,
			       struct device_memory *memory)
{
	if (!observe_may_allocate(group, buffer, size))
		return -ECANCELED;
	/* A persistent map must show the store itself. */
	if (size <= STAGE_MAX_SIZE && group->buffer_count > STAGE_FEW_BUFFERS &&
	    !(flags & GL_MAP_PERSISTENT_BIT))
		return device_alloc_packed(&group->pool, size, memory);
	return device_alloc(&group->pool, size, memory);
}

COLD static void report_failure(struct context *ctx,
				const struct buffer *buffer, uint64_t size,
				int error)
{
	struct observed observed = observed_buffer(ctx->group, buffer);

	observe_failure(&observed, size, error);
	shortage_report(ctx, size, error);
}

static struct store *allocate_store(struct context *ctx, struct buffer *buffer,
				    uint64_t size, GLbitfield flags)
{
	struct group *group = ctx->group;
	struct store *store = store_new(group);
	int error;

	if (unlikely(!store)) {
		error_no_memory(ctx);
		return NULL;
	}
	if (unlikely(observer))
		error = alloc_observed(group, buffer, size, flags,
				       &store->memory);
	else
		error = device_alloc(&group->pool, size, &store->memory);
	if (unlikely(error == -ENOSPC))
		error = reclaim_and_alloc(ctx, buffer, size, &store->memory);
	if (unlikely(error)) {
		store_abandon(group, store);
		report_failure(ctx, buffer, size, error);
		return NULL;
	}
	store->initialized = store->memory.zeroed ? size : 0;
	return store;
}

/* On failure the buffer is left mutable and empty, fit for another try. */
static void respecify(struct context *ctx, struct buffer *buffer,
		      GLsizeiptr size, const void *data, GLenum usage,
		      GLbitfield flags, bool immutable)
{
	struct store *store = NULL;
	bool done;

	if (unlikely(buffer->map.pointer))
		map_end(ctx, buffer);
	/* The old store goes first: the two need not fit in VRAM together. */
	if (buffer->store)
		buffer_drop_store(ctx->group, buffer);
	/* A wait for VRAM gives up the lock, and a delete could come. */
	buffer->refs++;
	if (size)
		store = allocate_store(ctx, buffer, size, flags);
	if (store && data) {
		memcpy(store->memory.data, data, size);
		store->initialized = size;
	}
	done = buffer_take_store(ctx, buffer, store) && buffer->size == size;
	if (done) {
		buffer->usage = usage;
		buffer->storage_flags = flags;
		buffer->immutable = immutable;
	}
	observe(ctx->group, OBSERVED_RESIZED, buffer);
	if (done) {
		if (!data && unlikely(settings.poisons))
			data_poison(ctx, buffer, 0, size);
		if (unlikely(settings.describes))
			describe_new_store(ctx, buffer, data);
	}
	buffer_unref(ctx->group, buffer);
}

static bool usage_is_valid(const struct context *ctx, GLenum usage)
{
	if (unlikely(ctx->es1))
		return usage == GL_STATIC_DRAW || usage == GL_DYNAMIC_DRAW;
	/* Three runs of DRAW, READ and COPY, each with one unused value after. */
	return usage >= GL_STREAM_DRAW && usage <= GL_DYNAMIC_COPY &&
	       (usage - GL_STREAM_DRAW) % 4 != 3;
}

static bool check_mutable(struct context *ctx, const struct buffer *buffer)
{
	return !buffer->immutable ||
	       error_raise(ctx, GL_INVALID_OPERATION, "buffer %u is immutable",
			   buffer->name);
}

void allocate_mutable(struct context *ctx, struct buffer *buffer,
		      GLsizeiptr size, const void *data, GLenum usage)
{
	if (size < 0)
		error_report(ctx, GL_INVALID_VALUE, "the size is negative");
	else if (!usage_is_valid(ctx, usage))
		error_report(ctx, GL_INVALID_ENUM, "usage 0x%04x", usage);
	else if (check_mutable(ctx, buffer))
		respecify(ctx, buffer, size, data, usage, MUTABLE_STORAGE_FLAGS,
			  false);
}

static const char *storage_problem(GLsizeiptr size, GLbitfield flags)
{
	if (size <= 0)
		return "the size is not positive";
	if (flags & ~(MUTABLE_STORAGE_FLAGS | GL_MAP_PERSISTENT_BIT |
		      GL_MAP_COHERENT_BIT | GL_CLIENT_STORAGE_BIT))
		return "unknown flags";
	if ((flags & GL_MAP_PERSISTENT_BIT) &&
	    !(flags & (GL_MAP_READ_BIT | GL_MAP_WRITE_BIT)))
		return "persistent, but neither readable nor writable";
	if ((flags & GL_MAP_COHERENT_BIT) && !(flags & GL_MAP_PERSISTENT_BIT))
		return "coherent, but not persistent";
	return NULL;
}

void allocate_immutable(struct context *ctx, struct buffer *buffer,
			GLsizeiptr size, const void *data, GLbitfield flags)
{
	const char *problem = storage_problem(size, flags);

	if (problem)
		error_report(ctx, GL_INVALID_VALUE, "%s", problem);
	else if (check_mutable(ctx, buffer))
		respecify(ctx, buffer, size, data, GL_DYNAMIC_DRAW, flags,
			  true);
}
