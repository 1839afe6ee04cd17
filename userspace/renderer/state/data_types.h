/* SPDX-License-Identifier: MIT */
/* The sizes of vertices, pixels and a shader's variables in memory. */
#ifndef GEMGL_RENDERER_STATE_DATA_TYPES_H
#define GEMGL_RENDERER_STATE_DATA_TYPES_H

#include "renderer/mesa.h"

/* A packed type holds all the components. 0 for an unknown type. */
unsigned int element_bits(GLenum type, unsigned int components);
/* 0 for an unknown format or type. */
unsigned int pixel_bits(GLenum format, GLenum type);

struct type_shape {
	unsigned int columns, rows, bytes;
};

/* Of GL_FLOAT_MAT2x3 and the like. A type that is not known counts as a float. */
struct type_shape shape_of(GLenum type);

#endif
