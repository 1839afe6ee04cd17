/* SPDX-License-Identifier: MIT */
/* Records of Mesa's vertex arrays and feedback objects, which hold buffers. */
#ifndef GEMGL_GL_HOLDERS_CONTAINER_H
#define GEMGL_GL_HOLDERS_CONTAINER_H

#include "gl/core/state.h"

/*
 * Makes a record for each name that Mesa has generated. If memory runs out, raises
 * the error and has @take_back delete the names that got none.
 */
void containers_add(struct context *ctx, enum kind kind, GLsizei n,
		    const GLuint *names,
		    void (*take_back)(GLsizei n, const GLuint *names));

#endif
