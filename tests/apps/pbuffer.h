/* SPDX-License-Identifier: MIT */
#ifndef APPS_PBUFFER_H
#define APPS_PBUFFER_H

#include "triangle.h"

/* The program defines EGL(name) as it does GL(name). */
static inline void draw_in_pbuffer(void)
{
	static const EGLint wanted[] = { EGL_SURFACE_TYPE, EGL_PBUFFER_BIT,
					 EGL_RED_SIZE, 8, EGL_NONE };
	static const EGLint size[] = { EGL_WIDTH, 64, EGL_HEIGHT, 64,
				       EGL_NONE };
	EGLDisplay display = EGL(eglGetDisplay)(EGL_DEFAULT_DISPLAY);
	EGLContext context;
	EGLSurface surface;
	EGLConfig config;
	EGLint count = 0;

	require(EGL(eglInitialize)(display, NULL, NULL), "eglInitialize");
	EGL(eglBindAPI)(EGL_OPENGL_API);
	EGL(eglChooseConfig)(display, wanted, &config, 1, &count);
	require(count, "eglChooseConfig");
	surface = EGL(eglCreatePbufferSurface)(display, config, size);
	context = EGL(eglCreateContext)(display, config, NULL, NULL);
	require(EGL(eglMakeCurrent)(display, surface, surface, context),
		"eglMakeCurrent");
	draw_frame();
	EGL(eglMakeCurrent)(display, NULL, NULL, NULL);
	EGL(eglTerminate)(display);
}

#endif
