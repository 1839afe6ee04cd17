/* SPDX-License-Identifier: MIT */
/* Describes the levels of textures and renderbuffers, and what units lead to. */
#ifndef GEMGL_GL_DESCRIBE_TEXTURE_H
#define GEMGL_GL_DESCRIBE_TEXTURE_H

#include "gl/describe/description.h"
#include "gl/images/layout.h"

/* Adds one whole level. The caller may then narrow or widen it. */
struct image_access *describe_level(struct context *ctx,
				    const struct object *object,
				    enum access_route route, unsigned int flags,
				    GLint level);
/* Sets the format, the extent and the box to those of @level. */
void access_set_level(struct image_access *access, const struct level *level);
/* Narrows the box to one slice, face or layer. */
void access_set_layer(struct image_access *access, GLint layer);

/* @target is an index of texture_targets. @name may be NULL. */
void describe_texture_unit(struct context *ctx, GLuint unit,
			   unsigned int target, const char *name);
void describe_image_unit(struct context *ctx, GLuint unit, const char *name);

#endif
