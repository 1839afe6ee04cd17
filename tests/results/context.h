/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_TESTS_RESULTS_CONTEXT_H
#define GEMGL_TESTS_RESULTS_CONTEXT_H

#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <stdlib.h>

/* Makes a new context current in this thread. */
static inline void use_context(void)
{
	EGLDisplay display = eglGetPlatformDisplay(
		EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);

	if (!eglInitialize(display, NULL, NULL) ||
	    !eglBindAPI(EGL_OPENGL_API) ||
	    !eglMakeCurrent(display, NULL, NULL,
			    eglCreateContext(display, NULL, NULL, NULL)))
		abort();
}

#endif
