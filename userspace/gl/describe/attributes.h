/* SPDX-License-Identifier: MIT */
/* Describes the vertex arrays that a draw reads. */
#ifndef GEMGL_GL_DESCRIBE_ATTRIBUTES_H
#define GEMGL_GL_DESCRIBE_ATTRIBUTES_H

#include "gl/describe/description.h"

/* The array that feeds a shader's attribute, if one is enabled. */
void describe_attribute(struct context *ctx, enum vertex_slot slot,
			const char *name, unsigned int flags);
/* Those that the fixed functions read. */
void describe_fixed_attributes(struct context *ctx, bool fixed_fragments);
/* All that are enabled, where it is not known which are read. */
void describe_enabled_attributes(struct context *ctx, unsigned int flags);

/* After a command that may have changed a vertex array. It needs no lock. */
static inline void description_forget_layouts(struct vertex_array *array)
{
	if (array)
		array->known_layouts = 0;
}

/* After glVertexAttribPointer(), which often changes nothing but the buffer. */
void description_note_pointer(struct context *ctx, GLuint index, GLint size,
			      GLenum type, GLsizei stride, const void *pointer);

#endif
