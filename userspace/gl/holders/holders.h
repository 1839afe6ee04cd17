/* SPDX-License-Identifier: MIT */
/* Says what keeps deleted buffers alive. */
#ifndef GEMGL_GL_HOLDERS_HOLDERS_H
#define GEMGL_GL_HOLDERS_HOLDERS_H

#include "gl/core/state.h"
#include "util/kinds.h"

struct holder {
	struct context *ctx; /* A context in which @name can be looked up. */
	enum kind kind;
	GLuint name; /* 0 unless it is an object that has a name. */
	char text[96];
};

typedef void holder_fn(const struct buffer *buffer,
		       const struct holder *holder);

void holders_in_group(struct group *group, holder_fn *report);
/* Only a context's vertex arrays and feedback objects. */
void holders_in_containers(struct context *ctx, holder_fn *report);
/* Only the buffer textures of its share group. */
void holders_in_textures(struct context *ctx, holder_fn *report);

#endif
