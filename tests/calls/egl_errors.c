// SPDX-License-Identifier: MIT
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stdio.h>

#include "cases.h"

static void ask_badly(void)
{
	EGLint value;

	REQUIRE(!eglQueryContext(eglGetCurrentDisplay(), context, EGL_WIDTH,
				 &value));
}

/* The suite leaves no video memory for it. */
static void make_pbuffer(void)
{
	REQUIRE(!platform_pbuffer());
}

CASE(egl_ignored)
{
	ask_badly();
}

CASE(egl_fetched_late)
{
	ask_badly();
	eglQueryString(eglGetCurrentDisplay(), EGL_VENDOR);
	REQUIRE(eglGetError() == EGL_SUCCESS);
}

CASE(egl_probe)
{
	ask_badly();
	REQUIRE(eglGetError() == EGL_BAD_ATTRIBUTE);
	REQUIRE(eglGetError() == EGL_SUCCESS);
}

CASE(egl_ours_ignored)
{
	make_pbuffer();
	eglQueryString(eglGetCurrentDisplay(), EGL_VENDOR);
	REQUIRE(eglGetError() == EGL_SUCCESS);
}

CASE(egl_probe_of_ours)
{
	make_pbuffer();
	REQUIRE(eglGetError() == EGL_BAD_ALLOC);
	REQUIRE(eglGetError() == EGL_SUCCESS);
}

static void print(EGLenum error, const char *command, EGLint type,
		  EGLLabelKHR thread, EGLLabelKHR object, const char *message)
{
	printf("%x %s %x %s\n", error, command, type, message);
}

/* The callback gets the first error and the fourth. */
CASE(egl_callback)
{
	PFNEGLDEBUGMESSAGECONTROLKHRPROC control =
		(void *)eglGetProcAddress("eglDebugMessageControlKHR");

	control(print, (EGLAttrib[]){ EGL_NONE });
	ask_badly();
	control(print, (EGLAttrib[]){ EGL_DEBUG_MSG_ERROR_KHR, 0, EGL_NONE });
	ask_badly();
	control(print, (EGLAttrib[]){ EGL_DEBUG_MSG_WARN_KHR, 1, EGL_NONE });
	ask_badly();
	control(print, (EGLAttrib[]){ EGL_DEBUG_MSG_ERROR_KHR, 1, EGL_NONE });
	ask_badly();
	control(NULL, NULL);
	ask_badly();
}
