/* SPDX-License-Identifier: MIT */
/*
 * Mesa tells what is bound by name, and a deleted object that is still bound
 * keeps a name that another may have by now. These tell the two apart, by
 * marking the named object and looking for the mark through the binding. They
 * need desktop OpenGL, and leave errors behind.
 */
#ifndef GEMGL_RENDERER_IDENTITY_H
#define GEMGL_RENDERER_IDENTITY_H

#include "renderer/mesa.h"

/* Whether the buffer texture on @unit is the one that @name means now. */
bool mesa_unit_has_buffer_texture(GLuint unit, GLuint name);

#endif
