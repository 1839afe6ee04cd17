/* SPDX-License-Identifier: MIT */
/* EGL_ANDROID_native_fence_sync, as a program calls it. */
#ifndef GEMGL_TESTS_FENCES_NATIVE_H
#define GEMGL_TESTS_FENCES_NATIVE_H

#include <EGL/egl.h>
#include <EGL/eglext.h>

#define NATIVE EGL_SYNC_NATIVE_FENCE_ANDROID
#define NATIVE_FD EGL_SYNC_NATIVE_FENCE_FD_ANDROID
#define NO_FD EGL_NO_NATIVE_FENCE_FD_ANDROID

/* A function of an extension. */
#define EXTENSION(type, name) ((type)eglGetProcAddress(#name))

/* With NO_FD, it stands for the rendering so far. */
static inline EGLSync native_fence(EGLDisplay display, int fd)
{
	return EXTENSION(PFNEGLCREATESYNCKHRPROC, eglCreateSyncKHR)(
		display, NATIVE, (const EGLint[]){ NATIVE_FD, fd, EGL_NONE });
}

static inline int native_dup(EGLDisplay display, EGLSync sync)
{
	return EXTENSION(PFNEGLDUPNATIVEFENCEFDANDROIDPROC,
			 eglDupNativeFenceFDANDROID)(display, sync);
}

#endif
