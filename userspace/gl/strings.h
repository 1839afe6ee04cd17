/* SPDX-License-Identifier: MIT */
/* GL_RENDERER and the extension lists, where ours differ from Mesa's. */
#ifndef GEMGL_GL_STRINGS_H
#define GEMGL_GL_STRINGS_H

#include "gl/core/state.h"

static inline bool string_is_ours(GLenum name)
{
	return name == GL_RENDERER || name == GL_EXTENSIONS;
}

static inline bool indexed_string_is_ours(GLenum name)
{
	return name == GL_EXTENSIONS;
}

/* glGetString() of one of ours. */
const GLubyte *strings_get(struct context *ctx, GLenum name);
/* glGetStringi() of GL_EXTENSIONS. */
const GLubyte *strings_extension(struct context *ctx, GLuint index);
GLint strings_extension_count(struct context *ctx);
void strings_fini(struct context *ctx);

#endif
