/* SPDX-License-Identifier: MIT */
/* Whether a glBegin may be open. A display list can leave one so. */
#ifndef GEMGL_GL_LISTS_BEGIN_END_H
#define GEMGL_GL_LISTS_BEGIN_END_H

#include "gl/core/state.h"

/* After glBegin(), which may have failed, or only have been compiled. */
static inline void lists_note_begin(struct context *ctx)
{
	ctx->maybe_inside_begin = true;
	ctx->list.begin_unmatched = true;
}

static inline void lists_note_end(struct context *ctx)
{
	ctx->maybe_inside_begin = false;
	ctx->list.begin_unmatched = false;
}

static inline void lists_note_end_list(struct context *ctx)
{
	if (ctx->list.begin_unmatched)
		ctx->group->lists.open_begin = true;
	ctx->list.begin_unmatched = false;
}

#endif
