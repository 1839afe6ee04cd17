/* SPDX-License-Identifier: MIT */
/* The sizes of a program's blocks. These may leave errors behind. */
#ifndef GEMGL_RENDERER_STATE_BLOCKS_H
#define GEMGL_RENDERER_STATE_BLOCKS_H

#include "renderer/mesa.h"

/* In bytes; 0 if it has none, or is not linked. */
GLint mesa_largest_uniform_block(GLuint program);
GLint mesa_largest_storage_block(GLuint program);

/* Leaves it as a failed link would, but with an empty log. */
static inline void mesa_fail_link(GLuint program)
{
	mesa.ProgramBinary(program, GL_NONE, "", 0);
}

#endif
