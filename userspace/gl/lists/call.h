/* SPDX-License-Identifier: MIT */
/* Calling display lists: keeps our records up with what Mesa does in them. */
#ifndef GEMGL_GL_LISTS_CALL_H
#define GEMGL_GL_LISTS_CALL_H

#include "gl/objects/image.h"
#include "gl/objects/follow.h"

/* Reads back the holders of buffers that a list may have changed. */
void lists_sync_holders(struct context *ctx);

/* After every glCallList() or glCallLists(). */
static inline void lists_note_call(struct context *ctx)
{
	const struct group *group = ctx->group;

	if (unlikely(group->lists.open_begin))
		ctx->maybe_inside_begin = true;
	if (unlikely(group->lists.change_holders))
		lists_sync_holders(ctx);
}

/* One glCallList() or glCallLists(). */
struct list_call {
	const char *command;
	GLsizei n;
	GLenum type; /* 0 for glCallList(), which has no base. */
	const void *lists;

	GLuint base;
	uint32_t binds; /* The kinds that the lists use. */
	bool allocates;
	uint64_t growth;
	struct reservation reservation;
};

/*
 * While objects are followed, these come before and after the command. They lock
 * for themselves, since it is legal between glBegin and glEnd.
 * False, with GL_OUT_OF_MEMORY, if Mesa must not be called.
 */
bool lists_calling(struct context *ctx, struct list_call *call);
void lists_called(struct context *ctx, struct list_call *call);

#endif
