// SPDX-License-Identifier: MIT
/* Loads GL, draws and unloads it, twice, as a host of plug-ins would. */
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <GL/glx.h>
#include <dlfcn.h>

static void *gl, *egl;

#define GL(name) ((__typeof__(&name))dlsym(gl, #name))
#define EGL(name) ((__typeof__(&name))dlsym(egl, #name))
#include "pbuffer.h"

static void draw_through_glx(void)
{
	static const int wanted[] = { GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT,
				      None };
	static const int size[] = { GLX_PBUFFER_WIDTH, 64, GLX_PBUFFER_HEIGHT,
				    64, None };
	Display *display = XOpenDisplay(NULL);
	GLXFBConfig *configs;
	GLXContext context;
	GLXPbuffer pbuffer;
	int count = 0;

	require(display != NULL, "XOpenDisplay");
	configs = GL(glXChooseFBConfig)(display, 0, wanted, &count);
	require(count, "glXChooseFBConfig");
	pbuffer = GL(glXCreatePbuffer)(display, configs[0], size);
	context = GL(glXCreateNewContext)(display, configs[0], GLX_RGBA_TYPE,
					  NULL, True);
	require(GL(glXMakeCurrent)(display, pbuffer, context),
		"glXMakeCurrent");
	draw_frame();
	GL(glXMakeCurrent)(display, None, NULL);
	XFree(configs);
	XCloseDisplay(display);
}

int main(void)
{
	for (int round = 0; round < 4; round++) {
		egl = dlopen("libEGL.so.1", RTLD_NOW);
		gl = dlopen("libGL.so.1", RTLD_NOW);
		require(egl && gl, "dlopen");
		if (round < 2)
			draw_in_pbuffer();
		else
			draw_through_glx();
		dlclose(gl);
		dlclose(egl);
	}
	return 0;
}
