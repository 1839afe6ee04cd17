/* SPDX-License-Identifier: MIT */
/*
 * Mesa 22.3 to 26.1 does not notice that another context gave a bound buffer new
 * memory. These make it look again, and change no state that a program can see.
 */
#ifndef GEMGL_RENDERER_RELOAD_H
#define GEMGL_RENDERER_RELOAD_H

#include "renderer/mesa.h"

void mesa_reload_vertex_buffers(void);
void mesa_reload_textures(void);
/* A change to one binding reloads all of its target. */
void mesa_reload_indexed(GLenum target, GLuint index, GLuint twin);

#endif
