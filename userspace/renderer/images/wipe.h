/* SPDX-License-Identifier: MIT */
/*
 * Clears one buffer of a framebuffer, whatever masks and tests the program has
 * set, and puts those back. It does nothing while a display list is open, which
 * would record it. All of this leaves errors behind.
 */
#ifndef GEMGL_RENDERER_IMAGES_WIPE_H
#define GEMGL_RENDERER_IMAGES_WIPE_H

#include "renderer/images/image_call.h"
#include "renderer/profile.h"

/* The one that fits the buffer is used. */
struct clear_values {
	GLfloat normalized[4], floating[4];
	GLint integers[4];
	GLfloat depth;
	GLint stencil;
};

/*
 * @buffer is as in glInvalidateFramebuffer(). @area is x, y, width and height, or
 * NULL for all of it.
 */
void mesa_wipe_buffer(const struct mesa_profile *profile, GLuint framebuffer,
		      GLenum buffer, const GLint *area,
		      const struct clear_values *values);
/* It uses up the name of a framebuffer. */
void mesa_wipe_renderbuffer(const struct mesa_profile *profile,
			    const struct image_call *call,
			    const struct clear_values *values);

#endif
