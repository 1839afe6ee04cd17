/* SPDX-License-Identifier: MIT */
/* How names get objects: by being generated, and by being used. */
#ifndef GEMGL_GL_OBJECTS_NAMING_H
#define GEMGL_GL_OBJECTS_NAMING_H

#include "gl/objects/follow.h"

/* These come after the command. */
void objects_generated(struct context *ctx, enum kind kind, GLsizei n,
		       const GLuint *names);
/* EXT_framebuffer_object's are the share group's. */
void shared_framebuffers_generated(struct context *ctx, GLsizei n,
				   const GLuint *names);
/* NULL for name 0, and without memory. */
struct object *object_generated(struct context *ctx, enum kind kind,
				uintptr_t name);

/* The record of a name that Mesa has an object for, made if need be, or NULL. */
struct object *object_discover(struct context *ctx, enum kind kind,
			       uintptr_t name);
/* A command was given this name, which may have made its object. */
void object_used(struct context *ctx, enum kind kind, uintptr_t name);
/* Tells the observer if the name is not in use. The second takes the lock. */
void object_check_name(struct context *ctx, enum kind kind, uintptr_t name);
void object_named(enum kind kind, uintptr_t name);

void object_labelled(struct context *ctx, enum kind kind, uintptr_t name);

#endif
