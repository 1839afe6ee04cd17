// SPDX-License-Identifier: MIT
#include "gl/buffers/allocate.h"

#include <errno.h>
#include <inttypes.h>
#include <time.h>

#include "gl/buffers/buffer.h"
#include "gl/buffers/map.h"
#include "gl/buffers/store.h"
#include "gl/buffers/use.h"
#include "gl/core/error.h"
#include "gl/core/observe.h"

/* Another thread's context may never finish, so the wait has an end. */
#define WAIT_STEP_NS 1000000
#define WAIT_STEPS 1000

static bool lingering_would_make_room(uint64_t size)
{
	uint64_t lingering = stores_lingering_bytes();
	struct device_counters counters;

	if (!lingering)
		return false;
	device_query(&counters);
	return size <= counters.available + lingering;
}

/* VRAM is short: wait for the stores that only rendering keeps. */
COLD static int reclaim_and_alloc(struct context *ctx, struct buffer *buffer,
				  uint64_t size, struct device_memory *memory)
{
	const struct timespec step = { .tv_nsec = WAIT_STEP_NS };
	struct group *group = ctx->group;
	int error;

	if (uses_pending(ctx))
		uses_finish(ctx);
	uses_ask_to_finish(group);
	for (int i = 0;; i++) {
		bool hopeful = i < WAIT_STEPS &&
			       lingering_would_make_room(size);

		error = device_alloc(&group->pool, size, memory);
		if (error != -ENOSPC || !hopeful)
			break;
		lock_release(&group->lock);
		nanosleep(&step, NULL);
		lock_acquire(&group->lock);
	}
	/* A racing thread may have given the buffer a store meanwhile. */
	if (buffer->map.pointer)
		map_end(ctx, buffer);
	buffer_drop_store(group, buffer);
	return error;
}

COLD static void report_failure(struct context *ctx, uint64_t size, int error)
{
	struct device_counters counters;

	device_query(&counters);
	if (error == -ENOSPC && size <= counters.available)
		error_report(ctx, GL_OUT_OF_MEMORY,
			     "all %" PRIu64 " handles are in use",
			     counters.handles);
	else if (error == -ENOSPC)
		error_report(ctx, GL_OUT_OF_MEMORY,
			     "%" PRIu64 " bytes asked for, %" PRIu64
			     " of %" PRIu64 " bytes of VRAM free",
			     size, counters.available, counters.limit);
	else if (error == -E2BIG)
		error_report(
			ctx, GL_OUT_OF_MEMORY,
			"%" PRIu64
			" bytes asked for, and a store has at most %" PRIu64,
			size, counters.largest);
	else if (error == -ECANCELED)
		error_report(ctx, GL_OUT_OF_MEMORY,
			     "this allocation was chosen to fail");
	else
		error_report(ctx, GL_OUT_OF_MEMORY, "%" PRIu64 " bytes: %s",
			     size, strerror(-error));
}

static struct store *allocate_store(struct context *ctx, struct buffer *buffer,
				    uint64_t size)
{
	struct group *group = ctx->group;
	struct store *store = store_new(group);
	int error;

	if (unlikely(!store)) {
		error_no_memory(ctx);
		return NULL;
	}
	if (unlikely(observer) && !observe_may_allocate(group, buffer, size))
		error = -ECANCELED;
	else
		error = device_alloc(&group->pool, size, &store->memory);
	if (unlikely(error == -ENOSPC))
		error = reclaim_and_alloc(ctx, buffer, size, &store->memory);
	if (unlikely(error)) {
		store_abandon(group, store);
		report_failure(ctx, size, error);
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

	if (unlikely(buffer->map.pointer))
		map_end(ctx, buffer);
	/* The old store goes first: the two need not fit in VRAM together. */
	if (buffer->store)
		buffer_drop_store(ctx->group, buffer);
	/* A wait for VRAM gives up the lock, and a delete could come. */
	buffer->refs++;
	if (size)
		store = allocate_store(ctx, buffer, size);
	if (store && data) {
		memcpy(store->memory.data, data, size);
		store->initialized = size;
	}
	if (buffer_set_store(ctx, buffer, store) && buffer->size == size) {
		buffer->usage = usage;
		buffer->storage_flags = flags;
		buffer->immutable = immutable;
	}
	buffer_unref(ctx->group, buffer);
}

static bool usage_is_valid(GLenum usage)
{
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
	else if (!usage_is_valid(usage))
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
