/* SPDX-License-Identifier: MIT */
/* glBegin, glEnd and display lists: what they do that we cannot watch. */
#ifndef GEMGL_GL_DRAW_LISTS_H
#define GEMGL_GL_DRAW_LISTS_H

#include "gl/core/state.h"

/* It may have failed, or only have been compiled. */
static inline void lists_note_begin(struct context *ctx)
{
	ctx->maybe_inside_begin = true;
	ctx->begin_unmatched = true;
}

static inline void lists_note_end(struct context *ctx)
{
	ctx->maybe_inside_begin = false;
	ctx->begin_unmatched = false;
}

static inline void lists_note_end_list(struct context *ctx)
{
	if (ctx->begin_unmatched)
		ctx->group->lists_open_begin = true;
	ctx->begin_unmatched = false;
}

/* After a command that changes a holder, and that a list may have recorded. */
void lists_note_holder_command(struct context *ctx);
void lists_sync_holders(struct context *ctx);

/* After glCallList() or glCallLists(). */
static inline void lists_note_call(struct context *ctx)
{
	const struct group *group = ctx->group;

	if (unlikely(group->lists_open_begin))
		ctx->maybe_inside_begin = true;
	if (unlikely(group->lists_change_holders))
		lists_sync_holders(ctx);
}

#endif
