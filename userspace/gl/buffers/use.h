/* SPDX-License-Identifier: MIT */
/**
 * DOC: Unfinished rendering
 *
 * Rendering outlives a command only in the buffers that a shader can reach:
 * uniform, storage, atomic-counter and texture buffers. See renderer/queue.h.
 *
 * A draw records a use of each such store that is bound. The use holds the
 * store until its context next finishes, and no fence is ever taken.
 */
#ifndef GEMGL_GL_BUFFERS_USE_H
#define GEMGL_GL_BUFFERS_USE_H

#include "gl/core/state.h"

/* Bits of a context's @stale, above those of the targets. */
#define NEED_SHADERS BIT(TARGET_COUNT) /* Uses must be recorded again. */
#define NEED_COMPUTE BIT(TARGET_COUNT + 1) /* A dispatch may have to wait. */
#define NEED_RANGES BIT(TARGET_COUNT + 2) /* Indexed bindings are deferred. */
#define NEED_TOUCH BIT(TARGET_COUNT + 3) /* See data_touch_written(). */

/* @writes: a shader may write to it. False, with an error, without memory. */
bool use_record(struct context *ctx, const struct buffer *buffer, bool writes);
/* Whether a draw would have nothing to record for reading the buffer. */
bool use_is_recorded(const struct context *ctx, const struct buffer *buffer);
/* The store's buffer lets go of it, and its reference. */
void use_release_store(struct group *group, struct store *store);

static inline bool uses_pending(const struct context *ctx)
{
	return !list_empty(&ctx->uses) || ctx->accesses_shared;
}

/* Mesa has finished all that the context asked of it. */
void uses_retire(struct context *ctx);
/* Waits for the current context's rendering. */
void uses_finish(struct context *ctx);
/* Finishes if the stores that wait for that have grown many. */
void uses_limit_lingering(struct context *ctx);
/* Asks every context of the group to finish at its next draw. */
void uses_ask_to_finish(struct group *group);

void use_await_writers(struct context *ctx, const struct store *store);

/* Before the CPU touches a store: waits for the shaders that may write to it. */
static inline void use_await(struct context *ctx, const struct store *store)
{
	if (unlikely(store->uses))
		use_await_writers(ctx, store);
}

#endif
