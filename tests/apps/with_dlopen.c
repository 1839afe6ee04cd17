// SPDX-License-Identifier: MIT
/* Loads GL, draws and unloads it, twice, as a host of plug-ins would. */
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <GL/gl.h>
#include <dlfcn.h>

static void *gl, *egl;

#define GL(name) ((__typeof__(&name))dlsym(gl, #name))
#define EGL(name) ((__typeof__(&name))dlsym(egl, #name))
#include "pbuffer.h"

int main(void)
{
	for (int round = 0; round < 2; round++) {
		egl = dlopen("libEGL.so.1", RTLD_NOW);
		gl = dlopen("libGL.so.1", RTLD_NOW);
		require(egl && gl, "dlopen");
		draw_in_pbuffer();
		dlclose(gl);
		dlclose(egl);
	}
	return 0;
}
