// SPDX-License-Identifier: MIT
#include "gl/draw/lists.h"

#include "gl/core/command.h"
#include "gl/holders/feedback.h"
#include "gl/holders/texture.h"

void lists_note_holder_command(struct context *ctx)
{
	if (!ctx->es && !ctx->core && mesa_integer(GL_LIST_INDEX))
		ctx->group->lists_change_holders = true;
}

void lists_sync_holders(struct context *ctx)
{
	/* To ask would raise an error. A later list will find the change. */
	if (ctx->maybe_inside_begin)
		return;
	context_lock(ctx, "glCallList");
	feedback_sync(ctx);
	if (textures_tracked(ctx)) {
		textures_record_all_uses(ctx);
		textures_sync_all(ctx);
	}
	context_leave(ctx);
}
