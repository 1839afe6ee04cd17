/* SPDX-License-Identifier: MIT */
/* Fills the buffers of a framebuffer or a surface whose contents are given up. */
#ifndef GEMGL_GL_POISON_FRAMEBUFFERS_H
#define GEMGL_GL_POISON_FRAMEBUFFERS_H

#include "gl/describe/framebuffer.h"

void poison_invalidated_attachments(struct context *ctx,
				    const struct invalidate_call *call);

/* The rest is about the current draw surface. */
struct surface_poison {
	GLbitfield buffers; /* GL_COLOR_BUFFER_BIT and so on. */
	enum fill fill;
	bool is_new;
};

/* @command has left these buffers undefined. */
struct surface_poison poison_for_surface(const char *command,
					 GLbitfield buffers, bool is_new);
/* Whether a command on the bound framebuffers could reach it now. */
bool surface_may_be_used(const struct context *ctx);
void poison_surface(struct context *ctx, struct surface_poison poison);

#endif
