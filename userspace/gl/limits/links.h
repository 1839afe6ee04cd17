/* SPDX-License-Identifier: MIT */
/* Fails the link of a program whose blocks are too large. @ctx may be NULL. */
#ifndef GEMGL_GL_LIMITS_LINKS_H
#define GEMGL_GL_LIMITS_LINKS_H

#include "gl/core/state.h"

/* After a command that has linked it, or tried to. */
void limit_link(struct context *ctx, GLuint program);
void limit_forget_link(struct context *ctx, GLuint program);

/* These answer for a link that we failed, and are false for any other. */
bool limit_log_length(struct context *ctx, GLuint program, GLenum pname,
		      GLint *length);
bool limit_log(struct context *ctx, GLuint program, GLsizei room,
	       GLsizei *length, GLchar *log);

#endif
