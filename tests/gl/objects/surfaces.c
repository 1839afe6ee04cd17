// SPDX-License-Identifier: MIT
/* The VRAM of windows, and of GLX's pbuffers. */
#include "images.h"

#include <GL/glx.h>
#include <unistd.h>

static Display *x11;
static GLXFBConfig config;
static int x_error;

static int note_error(Display *unused, XErrorEvent *event)
{
	x_error = event->error_code;
	return 0;
}

static int of_config(int name)
{
	int value = 0;

	glXGetFBConfigAttrib(x11, config, name, &value);
	return value;
}

static uint64_t bytes_of(int side)
{
	return side * side *
	       (2 * of_config(GLX_BUFFER_SIZE) + of_config(GLX_DEPTH_SIZE) +
		of_config(GLX_STENCIL_SIZE)) /
	       8;
}

static Window window_create(int side)
{
	static const int wanted[] = { GLX_DOUBLEBUFFER,
				      True,
				      GLX_DEPTH_SIZE,
				      24,
				      GLX_DRAWABLE_TYPE,
				      GLX_WINDOW_BIT | GLX_PBUFFER_BIT,
				      None };
	XSetWindowAttributes attributes = { 0 };
	GLXFBConfig *configs;
	XVisualInfo *visual;
	Window window;
	int count = 0;

	x11 = XOpenDisplay(NULL);
	CHECK(x11);
	XSetErrorHandler(note_error);
	configs = glXChooseFBConfig(x11, DefaultScreen(x11), wanted, &count);
	CHECK(count);
	config = configs[0];
	visual = glXGetVisualFromFBConfig(x11, config);
	attributes.colormap = XCreateColormap(x11, DefaultRootWindow(x11),
					      visual->visual, AllocNone);
	window = XCreateWindow(x11, DefaultRootWindow(x11), 0, 0, side, side, 0,
			       visual->depth, InputOutput, visual->visual,
			       CWColormap | CWBorderPixel, &attributes);
	XFree(visual);
	XFree(configs);
	return window;
}

static void resize(Window window, int side)
{
	XResizeWindow(x11, window, side, side);
	XSync(x11, False);
}

static GLXContext create_context(void)
{
	return glXCreateNewContext(x11, config, GLX_RGBA_TYPE, NULL, True);
}

TEST(a_plain_window_is_charged_while_it_is_current, WITH_X11, ALL, .vram = "1M")
{
	Window window = window_create(32);
	GLXContext context = create_context();

	CHECK(glXMakeCurrent(x11, window, context));
	CHECK_HELD(0, 1, bytes_of(32));
	resize(window, 64);
	glXSwapBuffers(x11, window);
	CHECK_HELD(0, 1, bytes_of(64));
	resize(window, 400);
	glXSwapBuffers(x11, window);
	CHECK_ERROR(GL_OUT_OF_MEMORY);
	CHECK(glXMakeCurrent(x11, None, NULL));
	CHECK_HELD(0, 0, 0);
	CHECK(!glXMakeCurrent(x11, window, context));
	CHECK_EQ(x_error, BadAlloc);
}

TEST(a_window_is_still_measured_after_many_swaps, WITH_X11, ALL)
{
	Window window = window_create(32);

	CHECK(glXMakeCurrent(x11, window, create_context()));
	for (int i = 0; i < 200; i++)
		glXSwapBuffers(x11, window);
	resize(window, 64);
	usleep(20000);
	glXSwapBuffers(x11, window);
	CHECK_HELD(0, 1, bytes_of(64));
}

TEST(glx_windows_and_pbuffers, WITH_X11, ALL, .vram = "1M")
{
	const int small[] = { GLX_PBUFFER_WIDTH, 8, GLX_PBUFFER_HEIGHT, 8,
			      None };
	const int large[] = { GLX_PBUFFER_WIDTH, 512, GLX_PBUFFER_HEIGHT, 512,
			      None };
	Window native = window_create(32);
	GLXWindow window = glXCreateWindow(x11, config, native, NULL);
	PFNGLXQUERYRENDERERINTEGERMESAPROC query = (void *)glXGetProcAddress(
		(const GLubyte *)"glXQueryRendererIntegerMESA");
	unsigned int mebibytes = 0;

	CHECK(glXCreatePbuffer(x11, config, small));
	CHECK_HELD(0, 2, bytes_of(32) + bytes_of(8));
	CHECK_EQ(x_error, 0);
	CHECK(!glXCreatePbuffer(x11, config, large));
	CHECK_EQ(x_error, BadAlloc);
	CHECK(query(x11, 0, 0, GLX_RENDERER_VIDEO_MEMORY_MESA, &mebibytes));
	CHECK_EQ(mebibytes, 1);
	glXDestroyWindow(x11, window);
	CHECK_HELD(0, 1, bytes_of(8));
	XCloseDisplay(x11);
	CHECK_HELD(0, 0, 0);
}

TEST(an_egl_window_is_measured_at_each_swap, WITH_X11, ALL, .vram = "1M")
{
	static const EGLint wanted[] = { EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
					 EGL_BUFFER_SIZE, 24, EGL_NONE };
	Window window = window_create(32);
	EGLSurface surface;
	EGLConfig chosen;
	EGLint count;

	display = eglGetPlatformDisplay(EGL_PLATFORM_X11_KHR, x11, NULL);
	context_create(COMPAT, NULL);
	CHECK(eglChooseConfig(display, wanted, &chosen, 1, &count) && count);
	XSync(x11, False);
	surface = eglCreateWindowSurface(display, chosen, window, NULL);
	CHECK_IMAGES(1, 32 * 32 * 2 * 3);
	CHECK(eglMakeCurrent(display, surface, surface, current->egl));
	resize(window, 64);
	CHECK(eglSwapBuffers(display, surface));
	CHECK_IMAGES(1, 64 * 64 * 2 * 3);
	resize(window, 450);
	CHECK(!eglSwapBuffers(display, surface));
	CHECK_EQ(eglGetError(), EGL_BAD_ALLOC);
}
