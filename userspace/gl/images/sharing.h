/* SPDX-License-Identifier: MIT */
/* One store under several names: views, and the siblings of an EGLImage. */
#ifndef GEMGL_GL_IMAGES_SHARING_H
#define GEMGL_GL_IMAGES_SHARING_H

#include "gl/objects/follow.h"
#include "renderer/images/image_call.h"

/* These come after the command. */
void sharing_view(struct context *ctx, GLuint view, GLenum target,
		  GLuint original, GLenum format, GLuint first_level,
		  GLuint levels, GLuint first_layer, GLuint layers);
/* The object that @call means now has the store of an EGLImage. */
void sharing_egl_image(struct context *ctx, struct image_call *call,
		       const void *handle);

/*
 * A reference to the store of one of a context's objects, or NULL. The context
 * need not be current, and may be NULL.
 */
struct image *sharing_source(struct context *ctx, enum kind kind, GLuint name);

#endif
