// SPDX-License-Identifier: MIT
/* Stands in for libEGL.so.1. Its GL_VERSION is $VERSION; without, it crashes. */
#include <EGL/egl.h>
#include <stdlib.h>
#include <string.h>

static long succeed(void)
{
	return 1;
}

static const char *version(void)
{
	if (!getenv("VERSION"))
		abort();
	return getenv("VERSION");
}

__eglMustCastToProperFunctionPointerType eglGetProcAddress(const char *procname)
{
	return !strcmp(procname, "glGetString") ? (void (*)(void))version :
						  (void (*)(void))succeed;
}
