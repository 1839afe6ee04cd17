/* SPDX-License-Identifier: MIT */
/* Mesa's side of the things that hold buffers. */
#ifndef GEMGL_RENDERER_BINDINGS_H
#define GEMGL_RENDERER_BINDINGS_H

#include "renderer/mesa.h"

static inline void mesa_bind_twin(GLenum target, GLuint twin)
{
	mesa.BindBuffer(target, twin);
}

/* A @size of 0 stands for the whole buffer. */
static inline void mesa_bind_indexed(GLenum target, GLuint index, GLuint twin,
				     GLintptr offset, GLsizeiptr size)
{
	if (size)
		mesa.BindBufferRange(target, index, twin, offset, size);
	else
		mesa.BindBufferBase(target, index, twin);
}

/* This empties the target's plain binding too. */
static inline void mesa_unbind_indexed(GLenum target, GLuint index)
{
	mesa.BindBufferBase(target, index, 0);
}

static inline void mesa_bind_image(GLuint unit, GLuint texture)
{
	mesa.BindImageTextures(unit, 1, &texture);
}

static inline void mesa_bind_vertex_array(GLuint name)
{
	mesa.BindVertexArray(name);
}

static inline void mesa_delete_vertex_arrays(GLsizei n, const GLuint *names)
{
	mesa.DeleteVertexArrays(n, names);
}

static inline void mesa_delete_feedbacks(GLsizei n, const GLuint *names)
{
	mesa.DeleteTransformFeedbacks(n, names);
}

static inline void mesa_push_client_attribs(GLbitfield mask)
{
	mesa.PushClientAttrib(mask);
}

static inline void mesa_pop_client_attribs(void)
{
	mesa.PopClientAttrib();
}

static inline void mesa_reset_client_attribs(GLbitfield mask)
{
	mesa.ClientAttribDefaultEXT(mask);
}

#endif
