/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_GL_HOLDERS_DELETE_H
#define GEMGL_GL_HOLDERS_DELETE_H

#include "gl/core/state.h"

/* glDeleteBuffers(). */
void delete_buffers(struct context *ctx, GLsizei n, const GLuint *names);

#endif
