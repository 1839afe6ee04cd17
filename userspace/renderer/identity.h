/* SPDX-License-Identifier: MIT */
/* What a name means to Mesa. These may leave errors behind. */
#ifndef GEMGL_RENDERER_IDENTITY_H
#define GEMGL_RENDERER_IDENTITY_H

#include "renderer/mesa.h"
#include "util/kinds.h"

/* The glIs command of a kind that OpenGL has. Not for buffers. */
bool mesa_has_object(enum kind kind, uintptr_t name);
/* The kind that GL_TEXTURE and its like stand for, or KIND_COUNT. */
enum kind kind_of_identifier(GLenum identifier);
void mesa_label(enum kind kind, uintptr_t name, char *text, GLsizei room);
GLuint mesa_bound_arb_program(GLenum target);
GLuint mesa_active_query(GLenum target, GLuint index);
GLuint mesa_pipeline_program(GLuint pipeline, GLenum stage);

/*
 * Mesa tells what is bound by name, and a deleted object that is still bound
 * keeps a name that another may have by now: at once from Mesa 25 on, and with
 * force_gl_names_reuse before. This says whether the buffer texture on @unit is
 * the one that @name means now. It marks that one, and looks for the mark through
 * the binding, which takes desktop OpenGL.
 */
bool mesa_unit_has_buffer_texture(GLuint unit, GLuint name);

#endif
