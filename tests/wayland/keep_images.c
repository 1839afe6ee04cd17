// SPDX-License-Identifier: MIT
/* Preloaded, this makes a compositor forget to destroy its EGLImages. */
#include <EGL/egl.h>
#include <dlfcn.h>
#include <string.h>

static EGLBoolean keep_image(EGLDisplay display, EGLImage image)
{
	return EGL_TRUE;
}

__eglMustCastToProperFunctionPointerType eglGetProcAddress(const char *name)
{
	/* Weston loads EGL with its renderer, out of RTLD_NEXT's sight. */
	PFNEGLGETPROCADDRESSPROC real =
		dlsym(dlopen("libEGL.so.1", RTLD_LAZY), "eglGetProcAddress");

	if (!strcmp(name, "eglDestroyImageKHR"))
		return (__eglMustCastToProperFunctionPointerType)keep_image;
	return real(name);
}
