/* SPDX-License-Identifier: MIT */
/* Buffer labels, of KHR_debug and of EXT_debug_label. */
#ifndef GEMGL_GL_BUFFERS_LABEL_H
#define GEMGL_GL_BUFFERS_LABEL_H

#include "gl/core/state.h"

static inline bool label_is_ours(GLenum kind)
{
	return kind == GL_BUFFER || kind == GL_BUFFER_OBJECT_EXT;
}

/* @ext: the command is EXT_debug_label's, whose lengths and errors differ. */
void label_set(struct context *ctx, GLuint name, GLsizei length,
	       const GLchar *text, bool ext);
void label_get(struct context *ctx, GLuint name, GLsizei room, GLsizei *length,
	       GLchar *text, bool ext);

#endif
