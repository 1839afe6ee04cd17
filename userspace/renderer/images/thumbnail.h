/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_RENDERER_IMAGES_THUMBNAIL_H
#define GEMGL_RENDERER_IMAGES_THUMBNAIL_H

#include "renderer/mesa.h"
#include "util/shape.h"

/*
 * Reads a 2D or rectangle texture of any format. It changes bindings, and needs
 * desktop OpenGL, so it is for a camera's context.
 */
bool mesa_read_thumbnail(GLuint name, GLint level, GLsizei block_height,
			 struct thumbnail *thumbnail);

/* Lets other contexts read what this one has drawn. It presents nothing. */
void mesa_await_rendering(void);

#endif
