/* SPDX-License-Identifier: MIT */
/*
 * The delete commands. These come before Mesa's, so that no other thread is
 * given a name that we still have a record of.
 */
#ifndef GEMGL_GL_OBJECTS_DELETION_H
#define GEMGL_GL_OBJECTS_DELETION_H

#include "gl/objects/follow.h"

void objects_deleting(struct context *ctx, enum kind kind, GLsizei n,
		      const GLuint *names);
void shared_framebuffers_deleting(struct context *ctx, GLsizei n,
				  const GLuint *names);
void object_deleting(struct context *ctx, enum kind kind, uintptr_t name);
/* glDeleteObjectARB(). */
void shader_or_program_deleting(struct context *ctx, GLuint name);

/* The same for a record that the caller has looked up. */
void object_delete_in(struct context *ctx, struct object *object);

#endif
