/* SPDX-License-Identifier: MIT */
/* Display lists, for the objects that their commands bind and give storage. */
#ifndef GEMGL_GL_RECORDED_H
#define GEMGL_GL_RECORDED_H

#include "gl/objects/image.h"
#include "gl/objects/watch.h"

/* These follow glNewList() and glEndList(). */
void recorded_begin(struct context *ctx, GLuint list);
void recorded_end(struct context *ctx);

static inline bool recorded_list_is_open(void)
{
	return current_context && current_context->watch->list_mode;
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
 * These go round it, and lock for themselves: it is legal inside glBegin and
 * glEnd. False, with GL_OUT_OF_MEMORY, if Mesa must not be called.
 */
bool recorded_calling(struct context *ctx, struct list_call *call);
void recorded_called(struct context *ctx, struct list_call *call);

#endif
