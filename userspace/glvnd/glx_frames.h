/* SPDX-License-Identifier: MIT */
/* What GLX promises about the contents of drawables, told to gl/frames.h. */
#ifndef GEMGL_GLVND_GLX_FRAMES_H
#define GEMGL_GLVND_GLX_FRAMES_H

#include <GL/glx.h>

#include "glvnd/hooks.h"

extern const struct hook glx_frame_hooks[];

void glx_frames_made_current(Display *display, GLXDrawable draw,
			     GLXContext context);
/* Before and after a swap. */
void glx_frames_swapping(Display *display, GLXDrawable drawable);
void glx_frames_swapped(GLXDrawable drawable);

#endif
