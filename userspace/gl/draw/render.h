/* SPDX-License-Identifier: MIT */
/* What happens before and after Mesa reads or writes bound buffers. */
#ifndef GEMGL_GL_DRAW_RENDER_H
#define GEMGL_GL_DRAW_RENDER_H

#include "gl/buffers/use.h"

/* Not a bit of @stale: the command is legal between glBegin and glEnd. */
#define INSIDE_BEGIN_OK BIT(31)

bool render_catch_up(struct context *ctx, uint32_t needs, const char *command);

static inline bool render_is_behind(const struct context *ctx, uint32_t needs)
{
	return (ctx->stale & (needs | NEED_TOUCH)) ||
	       ctx->seen_changes != atomic_load_explicit(&ctx->group->changes,
							 memory_order_relaxed);
}

/*
 * Whether Mesa can run the command as it is. If so the caller must run it, since
 * this takes note that a draw now reads the last twin that was written.
 */
static inline bool render_is_ready(struct context *ctx, uint32_t needs)
{
	if (unlikely(render_is_behind(ctx, needs | NEED_RANGES)))
		return false;
	ctx->written_twin = 0;
	return true;
}

/*
 * Gets Mesa ready for a command that uses the targets, and the NEED_* bits, in
 * @needs. It takes the lock only if something changed since the last one.
 * False, with an error, if the command must not run.
 */
static inline bool render_prepare(struct context *ctx, uint32_t needs,
				  const char *command)
{
	return render_is_ready(ctx, needs) ||
	       render_catch_up(ctx, needs, command);
}

/* The same, under the lock, for a command that is given its buffer. */
bool render_prepare_buffer(struct context *ctx, GLuint name);

/*
 * Waits for the current context's rendering, if that keeps a store in use or may
 * be seen outside the process. The observer is not told: a GPU would not wait.
 */
void render_finish(struct context *ctx);
/* The same, only if it may be seen outside the process. Says whether so. */
bool render_hand_over(struct context *ctx);
/* From now on that holds for the rendering of every context. */
void render_share_images(void);
/* After glFinish(). */
void render_finished(struct context *ctx);
/* After glFlush() or a new fence. */
void render_flushed(struct context *ctx);

#endif
