/* SPDX-License-Identifier: MIT */
/* What EGL promises about the contents of surfaces, told to gl/frames.h. */
#ifndef GEMGL_GLVND_EGL_FRAMES_H
#define GEMGL_GLVND_EGL_FRAMES_H

#include <EGL/egl.h>

#include "glvnd/hooks.h"

extern const struct hook egl_frame_hooks[];

void egl_frames_made_current(EGLDisplay display, EGLSurface draw);
/* Before a swap that shows the whole surface, and after any that succeeds. */
void egl_frames_swapping(EGLDisplay display, EGLSurface surface);
void egl_frames_swapped(EGLDisplay display, EGLSurface surface);

#endif
