// SPDX-License-Identifier: MIT
/*
 * A program that knows nothing of gemgl. It draws by one way into EGL, and says
 * whether it then holds a primary node, which would make it the DRM master.
 *
 * Usage: bystander surfaceless|device|NODE
 */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES2/gl2.h>
#include <fcntl.h>
#include <gbm.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static EGLDisplay find_display(const char *way)
{
	PFNEGLQUERYDEVICESEXTPROC query_devices =
		(PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress(
			"eglQueryDevicesEXT");
	struct gbm_device *gbm;
	EGLDeviceEXT first;
	EGLint count = 0;

	if (!strcmp(way, "surfaceless"))
		return eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA,
					     NULL, NULL);
	if (!strcmp(way, "device"))
		return query_devices(1, &first, &count) && count ?
			       eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT,
						     first, NULL) :
			       NULL;
	gbm = gbm_create_device(open(way, O_RDWR | O_CLOEXEC));
	return gbm ? eglGetPlatformDisplay(EGL_PLATFORM_GBM_KHR, gbm, NULL) :
		     NULL;
}

static void attach_target(EGLDisplay display, EGLContext context)
{
	static const EGLint wanted[] = { EGL_SURFACE_TYPE, EGL_PBUFFER_BIT,
					 EGL_NONE };
	static const EGLint size[] = { EGL_WIDTH, 4, EGL_HEIGHT, 4, EGL_NONE };
	EGLSurface surface = EGL_NO_SURFACE;
	GLuint framebuffer, color;
	EGLConfig config;
	EGLint count = 0;

	if (eglChooseConfig(display, wanted, &config, 1, &count) && count)
		surface = eglCreatePbufferSurface(display, config, size);
	eglMakeCurrent(display, surface, surface, context);
	if (count)
		return;
	glGenRenderbuffers(1, &color);
	glBindRenderbuffer(GL_RENDERBUFFER, color);
	glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA4, 4, 4);
	glGenFramebuffers(1, &framebuffer);
	glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
	glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
				  GL_RENDERBUFFER, color);
}

static bool draws(EGLDisplay display)
{
	static const EGLint es2[] = { EGL_CONTEXT_CLIENT_VERSION, 2, EGL_NONE };
	GLubyte pixel[4] = { 0 };

	if (!display || !eglInitialize(display, NULL, NULL))
		return false;
	attach_target(display, eglCreateContext(display, NULL, NULL, es2));
	glClearColor(0, 1, 0, 1);
	glClear(GL_COLOR_BUFFER_BIT);
	glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
	return pixel[0] == 0 && pixel[1] == 255;
}

static bool holds_primary_node(void)
{
	for (int fd = 0; fd < 64; fd++) {
		char link[32], target[32] = "";

		snprintf(link, sizeof(link), "/proc/self/fd/%d", fd);
		if (readlink(link, target, sizeof(target) - 1) > 0 &&
		    strstr(target, "/dev/dri/card"))
			return true;
	}
	return false;
}

int main(int argc, char **argv)
{
	bool drew = argc == 2 && draws(find_display(argv[1]));

	printf("%s%s\n", drew ? "draws" : "fails",
	       holds_primary_node() ? ", holds a primary node" : "");
	return !drew;
}
