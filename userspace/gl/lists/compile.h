/* SPDX-License-Identifier: MIT */
/*
 * Making display lists. Mesa runs a list out of our sight, so what it will do to
 * objects is noted as it is compiled. call.h acts on those notes.
 */
#ifndef GEMGL_GL_LISTS_COMPILE_H
#define GEMGL_GL_LISTS_COMPILE_H

#include "gl/objects/follow.h"
#include "renderer/images/image_call.h"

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

/* After a command that changes a holder of buffers, and that a list can record. */
void lists_note_holder_command(struct context *ctx);

/* The rest is for the time that objects are followed. */

/* After glGenLists(), before glDeleteLists(), after glNewList() and glEndList(). */
void lists_generated(struct context *ctx, GLuint first, GLsizei range);
void lists_deleting(struct context *ctx, GLuint first, GLsizei range);
void list_opened(struct context *ctx, GLuint name);
void list_closed(struct context *ctx);

static inline bool list_is_open(void)
{
	return current_context && current_context->list.mode;
}

/* Each of these does nothing unless a list is being compiled. */
void list_add_step(struct context *ctx, const struct step *step);
/* @target is 0 unless the texture is known to stay bound on the active unit. */
void list_note_texture(struct context *ctx, GLenum target, GLuint name);
/* Returns whether the command is only compiled, and not run. */
bool list_note_storage(struct context *ctx, const struct image_call *call);

static inline void list_note_use(struct context *ctx, enum kind kind,
				 GLuint name)
{
	if (ctx->list.mode)
		list_add_step(ctx,
			      &(struct step){ .kind = kind, .name = name });
}

#endif
