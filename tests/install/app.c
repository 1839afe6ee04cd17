// SPDX-License-Identifier: MIT
/*
 * An ordinary GL program that knows nothing of gemgl when it is built. It
 * prints its renderer and, if gemgl is loaded, the handle counts and the
 * library's path. -DUSE_GLX takes GLX for EGL; -DUSE_LOADER takes every GL
 * command from GetProcAddress, so that no symbol of libgemgl is referenced.
 */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <dlfcn.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#ifdef USE_GLX
#include <GL/glx.h>

#define get_proc_address(name) glXGetProcAddress((const GLubyte *)(name))

static bool make_context(void)
{
	int attribs[] = { GLX_RGBA, GLX_DOUBLEBUFFER, None };
	Display *display = XOpenDisplay(NULL);
	XVisualInfo *visual;
	GLXContext context;

	if (!display)
		return false;
	visual = glXChooseVisual(display, DefaultScreen(display), attribs);
	if (!visual)
		return false;
	context = glXCreateContext(display, visual, NULL, True);
	return context &&
	       glXMakeCurrent(display, DefaultRootWindow(display), context);
}
#else
#include <EGL/egl.h>
#include <EGL/eglext.h>

#define get_proc_address(name) eglGetProcAddress(name)

static bool make_context(void)
{
	EGLDisplay display = eglGetPlatformDisplay(
		EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
	EGLContext context;

	if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API))
		return false;
	context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT,
				   NULL);
	return context &&
	       eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context);
}
#endif

#ifdef USE_LOADER
#define GL(command) ((__typeof__(&command))get_proc_address(#command))
#else
#define GL(command) command
#endif

int main(void)
{
	static const char data[] = "in GEM memory";
	char back[sizeof(data)] = "";
	uint64_t (*live_handles)(void);
	Dl_info library;
	void *gemgl;
	GLuint name;
	int held;

	if (!make_context()) {
		fputs("no GL context\n", stderr);
		return 1;
	}
	printf("%s;", GL(glGetString)(GL_RENDERER));
	gemgl = dlopen("libgemgl.so.0", RTLD_NOW | RTLD_NOLOAD);
	if (!gemgl)
		return puts(" no gemgl") < 0;
	live_handles = dlsym(gemgl, "gemgl_live_handles");
	if (!live_handles || !dladdr(live_handles, &library))
		return 1;

	GL(glGenBuffers)(1, &name);
	GL(glBindBuffer)(GL_ARRAY_BUFFER, name);
	GL(glBufferData)(GL_ARRAY_BUFFER, sizeof(data), data, GL_STATIC_DRAW);
	GL(glGetBufferSubData)(GL_ARRAY_BUFFER, 0, sizeof(back), back);
	held = live_handles();
	GL(glDeleteBuffers)(1, &name);
	printf(" handles %d then %d; %s\n", held, (int)live_handles(),
	       library.dli_fname);
	return strcmp(back, data) != 0;
}
