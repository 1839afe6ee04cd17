/* SPDX-License-Identifier: MIT */
/* What each fill is in each format of image. */
#ifndef GEMGL_GL_POISON_PATTERNS_H
#define GEMGL_GL_POISON_PATTERNS_H

#include "renderer/images/texels.h"
#include "renderer/images/wipe.h"
#include "util/fill.h"

/* @is_new: the image was just allocated, and is not giving up old contents. */
struct clear_values pattern_values(enum fill fill, bool is_new);

/*
 * These give a texel of size 0 for what they do not know. The first takes the
 * formats and types of OpenGL ES. @is_floating: the image can hold a NaN.
 */
struct texel pattern_texel(const struct clear_values *values, GLenum format,
			   GLenum type, bool is_floating);
struct texel pattern_block(const struct clear_values *values, GLenum format);

#endif
