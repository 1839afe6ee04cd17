/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_GL_DELETE_H
#define GEMGL_GL_DELETE_H

#include "gl/state.h"

/* glDeleteBuffers(). */
void delete_buffers(struct context *ctx, GLsizei n, const GLuint *names);

#endif
