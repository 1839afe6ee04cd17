/* SPDX-License-Identifier: MIT */
/* GLX's drawables, while they are followed, and its figure for video memory. */
#ifndef GEMGL_GLVND_GLX_OBJECTS_H
#define GEMGL_GLVND_GLX_OBJECTS_H

#include <GL/glx.h>
#include <stdbool.h>

#include "glvnd/hooks.h"

extern const struct hook glx_object_hooks[];

/*
 * Mesa has made these current. Charges those that are plain X windows. False,
 * after raising BadAlloc, if one does not fit.
 */
bool glx_windows_adopt(Display *display, GLXDrawable draw, GLXDrawable read,
		       GLXContext context);
/* After a swap, which has no error of its own: GL_OUT_OF_MEMORY is raised. */
void glx_window_follow_size(Display *display, GLXDrawable drawable);

#endif
