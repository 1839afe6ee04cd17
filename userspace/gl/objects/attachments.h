/* SPDX-License-Identifier: MIT */
/* What framebuffers, programs and pipelines hold. Call these after the command. */
#ifndef GEMGL_GL_OBJECTS_ATTACHMENTS_H
#define GEMGL_GL_OBJECTS_ATTACHMENTS_H

#include "gl/objects/follow.h"

struct object *framebuffer_on(const struct context *ctx, GLenum target);
/* @framebuffer is NULL for the window's. */
void attached_image(struct context *ctx, struct object *framebuffer,
		    GLenum attachment, enum kind kind, GLuint name);
void attached_shader(struct context *ctx, GLuint program, GLuint shader,
		     bool attached);
void pipeline_read_back(struct context *ctx, GLuint name);

#endif
