/* SPDX-License-Identifier: MIT */
/* The buffers that the client attribute stack holds. */
#ifndef GEMGL_GL_HOLDERS_CLIENT_ATTRIB_H
#define GEMGL_GL_HOLDERS_CLIENT_ATTRIB_H

#include "gl/core/state.h"

struct client_attribs {
	struct client_attribs *below;
	GLbitfield mask;
	struct buffer *array, *pack, *unpack;
	/* A copy, under the original's name. */
	struct vertex_array vertex_array;
};

/* glPushClientAttrib(), or with @reset glPushClientAttribDefaultEXT(). */
void client_attribs_push(struct context *ctx, GLbitfield mask, bool reset);
/* glPopClientAttrib(). */
void client_attribs_pop(struct context *ctx);
/* glClientAttribDefaultEXT(). */
void client_attribs_reset(struct context *ctx, GLbitfield mask);
void client_attribs_fini(struct context *ctx);

#endif
