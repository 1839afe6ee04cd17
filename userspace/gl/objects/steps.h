/* SPDX-License-Identifier: MIT */
/*
 * What a display list does to objects. Mesa runs a list out of our sight, so the
 * watched commands note their part as they are compiled.
 */
#ifndef GEMGL_GL_OBJECTS_STEPS_H
#define GEMGL_GL_OBJECTS_STEPS_H

#include "gl/objects/watch.h"
#include "renderer/image_call.h"

struct step {
	enum {
		STEP_USE, /* It binds or uses this name, which may be 0. */
		STEP_CALL, /* It calls the list of this name. */
		STEP_STORAGE,
	} what;
	enum kind kind;
	GLuint name;
	struct image_call call;
};

/* A list's details. */
struct steps {
	size_t count, room;
	/* The list's last glBindTexture(), while it is known to be in force. */
	GLenum bound_target;
	GLuint bound_name;
	struct step at[];
};

/* Each of these does nothing unless a list is being compiled. */
void steps_add(struct context *ctx, const struct step *step);
void steps_note_texture(struct context *ctx, GLenum target, GLuint name);

static inline void steps_note_use(struct context *ctx, enum kind kind,
				  GLuint name)
{
	if (ctx->watch->list_mode)
		steps_add(ctx, &(struct step){ .kind = kind, .name = name });
}

#endif
