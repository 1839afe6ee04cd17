// SPDX-License-Identifier: MIT
#include "platform.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/glx.h>
#include <err.h>
#include <string.h>

#define SIDE 16

bool is_glx, is_es;

static bool is_debug, is_no_error;
static Display *x_display;
static GLXFBConfig glx_config;
static EGLDisplay egl_display;
static EGLConfig egl_config;

void platform_open(const char *name)
{
	GLXFBConfig *configs = NULL;
	int count = 0;

	is_glx = strstr(name, "glx");
	is_es = strstr(name, "-es");
	is_debug = strstr(name, "-debug");
	is_no_error = strstr(name, "-no-error");
	if (is_glx) {
		x_display = XOpenDisplay(NULL);
		if (x_display)
			configs = glXChooseFBConfig(x_display, 0,
						    (int[]){ GLX_DRAWABLE_TYPE,
							     GLX_PBUFFER_BIT,
							     None },
						    &count);
		glx_config = configs ? *configs : NULL;
	} else {
		egl_display = eglGetPlatformDisplay(
			EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
		eglInitialize(egl_display, NULL, NULL);
		eglBindAPI(is_es ? EGL_OPENGL_ES_API : EGL_OPENGL_API);
		eglChooseConfig(egl_display,
				(EGLint[]){ EGL_SURFACE_TYPE, EGL_PBUFFER_BIT,
					    EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
					    EGL_NONE },
				&egl_config, 1, &count);
	}
	if (!count)
		errx(99, "%s has no configuration", name);
}

void *platform_context(void *share)
{
	PFNGLXCREATECONTEXTATTRIBSARBPROC create;

	if (!is_glx)
		return eglCreateContext(
			egl_display, EGL_NO_CONFIG_KHR, share,
			(EGLint[]){ EGL_CONTEXT_MAJOR_VERSION, 3,
				    EGL_CONTEXT_OPENGL_DEBUG, is_debug,
				    is_no_error ?
					    EGL_CONTEXT_OPENGL_NO_ERROR_KHR :
					    EGL_NONE,
				    EGL_TRUE, EGL_NONE });
	create = (void *)glXGetProcAddress(
		(const GLubyte *)"glXCreateContextAttribsARB");
	return create(
		x_display, glx_config, share, True,
		(int[]){ GLX_CONTEXT_MAJOR_VERSION_ARB, 3,
			 GLX_CONTEXT_PROFILE_MASK_ARB,
			 is_es ? GLX_CONTEXT_ES_PROFILE_BIT_EXT :
				 GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB,
			 GLX_CONTEXT_FLAGS_ARB,
			 is_debug ? GLX_CONTEXT_DEBUG_BIT_ARB : 0,
			 is_no_error ? GLX_CONTEXT_OPENGL_NO_ERROR_ARB : None,
			 True, None });
}

void platform_make_current(void *context)
{
	static GLXPbuffer drawable;

	if (is_glx && !drawable)
		drawable = platform_pbuffer();
	if (!(is_glx ? glXMakeCurrent(x_display, context ? drawable : None,
				      context) :
		       (int)eglMakeCurrent(egl_display, NULL, NULL, context)))
		errx(99, "the context cannot be made current");
}

void platform_destroy_context(void *context)
{
	if (is_glx)
		glXDestroyContext(x_display, context);
	else
		eglDestroyContext(egl_display, context);
}

uintptr_t platform_pbuffer(void)
{
	if (is_glx)
		return glXCreatePbuffer(x_display, glx_config,
					(int[]){ GLX_PBUFFER_WIDTH, SIDE,
						 GLX_PBUFFER_HEIGHT, SIDE,
						 None });
	return (uintptr_t)eglCreatePbufferSurface(
		egl_display, egl_config,
		(EGLint[]){ EGL_WIDTH, SIDE, EGL_HEIGHT, SIDE, EGL_NONE });
}

void platform_destroy_pbuffer(uintptr_t pbuffer)
{
	if (is_glx)
		glXDestroyPbuffer(x_display, pbuffer);
	else
		eglDestroySurface(egl_display, (EGLSurface)pbuffer);
}
