/* SPDX-License-Identifier: MIT */
/*
 * What the window system does to the contents of surfaces, for the glvnd layer.
 * Each function is about the surface that the current context draws to. Sets of
 * buffers have GL_COLOR_BUFFER_BIT, for the back buffer, and so on.
 */
#ifndef GEMGL_GL_FRAMES_H
#define GEMGL_GL_FRAMES_H

#include <stdbool.h>
#include <stdint.h>

/* Unless this holds, the others need not be called. */
bool frames_are_wanted(void);

/* It has been made current. The first time, all that it has is undefined. */
void frames_begin(const char *command, uintptr_t surface, bool has_back);
/* Its handle may be given to a new surface. */
void frames_end(uintptr_t surface);

/* Is it worth asking for the window's size before this swap? */
bool frames_want_size(uintptr_t window);
/* It is about to be swapped. The sizes are 0 if they were not asked for. */
void frames_present(const char *command, uintptr_t window, uint32_t width,
		    uint32_t height);
/* A swap has left these buffers undefined. */
void frames_discard(const char *command, unsigned int buffers);

/*
 * Before a command that uses a bound framebuffer, or one that it names: fills what
 * has become undefined of the surface since the last such command.
 */
void frames_poison_now(const char *command, bool even_if_unbound);

/* A surface has become the image of a texture that is bound on the active unit. */
void frames_fill_texture(const char *command);

#endif
