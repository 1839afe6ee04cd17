/* SPDX-License-Identifier: MIT */
/* GL_RENDERER and the extension lists, where ours differ from Mesa's. */
#ifndef GEMGL_GL_STRINGS_H
#define GEMGL_GL_STRINGS_H

#include "gl/core/state.h"

/* glGetString() of GL_RENDERER or GL_EXTENSIONS. */
const GLubyte *strings_get(struct context *ctx, GLenum name);
/* glGetStringi() of GL_EXTENSIONS. */
const GLubyte *strings_extension(struct context *ctx, GLuint index);
GLint strings_extension_count(struct context *ctx);
void strings_fini(struct context *ctx);

#endif
