/* SPDX-License-Identifier: MIT */
/* What a bound framebuffer has attached. These may leave errors behind. */
#ifndef GEMGL_RENDERER_STATE_FRAMEBUFFER_H
#define GEMGL_RENDERER_STATE_FRAMEBUFFER_H

#include "renderer/profile.h"

/* The part of a texture that is attached. */
struct attached_part {
	GLint level;
	GLint layer; /* Or the face of a cube; -1 for all. */
};

/* @target is GL_DRAW_FRAMEBUFFER or GL_READ_FRAMEBUFFER. */
struct attached_part mesa_attached_part(const struct mesa_profile *profile,
					GLenum target, GLenum attachment);
/* Whether the surface that is bound has a GL_DEPTH or a GL_STENCIL buffer. */
bool mesa_surface_has(const struct mesa_profile *profile, GLenum target,
		      GLenum buffer);

static inline void mesa_bind_framebuffer(GLenum target, GLuint name)
{
	mesa.BindFramebuffer(target, name);
}

/* The colour buffer of the bound surface that is drawn to, unless told otherwise. */
GLenum mesa_surface_color_buffer(const struct mesa_profile *profile);

struct borrowed_binding {
	GLenum target;
	GLuint old, name;
};

/* Binds @name until it is returned. False if the old one could not come back. */
bool mesa_borrow_binding(const struct mesa_profile *profile, GLenum target,
			 GLuint name, struct borrowed_binding *binding);
void mesa_return_binding(const struct borrowed_binding *binding);

#endif
