/* SPDX-License-Identifier: MIT */
/* Describes what the programs in use, or the fixed functions, read and write. */
#ifndef GEMGL_GL_DESCRIBE_SHADERS_H
#define GEMGL_GL_DESCRIBE_SHADERS_H

#include "gl/describe/description.h"

/* @from_arrays: the vertices come from the vertex array. */
void describe_graphics_stages(struct context *ctx, bool from_arrays);
void describe_compute_stage(struct context *ctx);

/* After a command that links a program. It locks for itself. */
void description_forget_program(struct context *ctx, GLuint name);

#endif
