// SPDX-License-Identifier: MIT
/* Prints GL_RENDERER for "surfaceless", or for the "first" or "last" EGL device. */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <stdio.h>
#include <string.h>

static EGLDisplay get_display(const char *which)
{
	PFNEGLQUERYDEVICESEXTPROC query =
		(PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress(
			"eglQueryDevicesEXT");
	EGLDeviceEXT devices[16];
	EGLint count;

	if (!strcmp(which, "surfaceless"))
		return eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA,
					     NULL, NULL);
	if (!query(16, devices, &count) || !count)
		return EGL_NO_DISPLAY;
	return eglGetPlatformDisplay(
		EGL_PLATFORM_DEVICE_EXT,
		devices[strcmp(which, "first") ? count - 1 : 0], NULL);
}

int main(int argc, char **argv)
{
	EGLDisplay display = get_display(argc > 1 ? argv[1] : "surfaceless");

	if (!eglInitialize(display, NULL, NULL)) {
		puts("eglInitialize failed");
		return 1;
	}
	eglBindAPI(EGL_OPENGL_API);
	if (!eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE,
			    eglCreateContext(display, EGL_NO_CONFIG_KHR,
					     EGL_NO_CONTEXT, NULL))) {
		puts("eglMakeCurrent failed");
		return 1;
	}
	puts((const char *)glGetString(GL_RENDERER));
	return 0;
}
