/* SPDX-License-Identifier: MIT */
/* Fills what a command has left undefined of a texture or a renderbuffer. */
#ifndef GEMGL_GL_POISON_IMAGES_H
#define GEMGL_GL_POISON_IMAGES_H

#include "gl/describe/transfer.h"

/* After a command that gives storage, with or without data. */
void poison_new_image(struct context *ctx, struct transfer_call *call);
/* After glInvalidateTexImage() or glInvalidateTexSubImage(). */
void poison_invalidated_texture(struct context *ctx,
				struct transfer_call *call);

#endif
