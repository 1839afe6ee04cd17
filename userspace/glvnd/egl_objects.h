/* SPDX-License-Identifier: MIT */
/* EGL's surfaces and images, while they are followed. */
#ifndef GEMGL_GLVND_EGL_OBJECTS_H
#define GEMGL_GLVND_EGL_OBJECTS_H

#include <EGL/egl.h>

#include "glvnd/hooks.h"

extern const struct hook egl_object_hooks[];

/* Mesa has refused to make these current. */
void egl_objects_not_current(EGLDisplay display, EGLSurface draw,
			     EGLSurface read, EGLContext context);
/* After a swap. False, with EGL_BAD_ALLOC, if the window has outgrown VRAM. */
EGLBoolean egl_window_follow_size(EGLDisplay display, EGLSurface surface);

#endif
