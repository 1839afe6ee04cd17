// SPDX-License-Identifier: MIT
/* Surfaces. The argument is "egl-gl", "egl-es", "egl-preserved" or "glx". */
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/glx.h>

#include "support.h"

#define WINDOW_SIDE 100

static Display *x_display;
static Window window;
static EGLDisplay window_display;
static EGLSurface surface;

static void create_window(void)
{
	XVisualInfo *visual;

	x_display = XOpenDisplay(NULL);
	REQUIRE(x_display);
	visual = glXChooseVisual(x_display, 0,
				 (int[]){ GLX_RGBA, GLX_DOUBLEBUFFER,
					  GLX_DEPTH_SIZE, 24, None });
	REQUIRE(visual);
	window = XCreateWindow(
		x_display, DefaultRootWindow(x_display), 0, 0, WINDOW_SIDE,
		WINDOW_SIDE, 0, visual->depth, InputOutput, visual->visual,
		CWColormap | CWBorderPixel,
		&(XSetWindowAttributes){ .colormap = XCreateColormap(
						 x_display,
						 DefaultRootWindow(x_display),
						 visual->visual, AllocNone) });
	XMapWindow(x_display, window);
	XSync(x_display, False);
	if (api_is("glx"))
		REQUIRE(glXMakeCurrent(x_display, window,
				       glXCreateContext(x_display, visual, NULL,
							True)));
}

static void open_window(void)
{
	bool preserved = api_is("egl-preserved");
	const EGLint wanted[] = {
		EGL_SURFACE_TYPE,
		EGL_WINDOW_BIT | preserved * EGL_SWAP_BEHAVIOR_PRESERVED_BIT,
		EGL_RED_SIZE,
		8,
		EGL_DEPTH_SIZE,
		24,
		EGL_NONE
	};
	const EGLint version[] = { EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE };
	EGLConfig config;
	EGLint count;

	make_current(NULL);
	create_window();
	if (api_is("glx"))
		return;
	window_display =
		eglGetPlatformDisplay(EGL_PLATFORM_X11_KHR, x_display, NULL);
	REQUIRE(eglInitialize(window_display, NULL, NULL));
	REQUIRE(eglChooseConfig(window_display, wanted, &config, 1, &count) &&
		count);
	surface = eglCreateWindowSurface(window_display, config, window, NULL);
	REQUIRE(!preserved ||
		eglSurfaceAttrib(window_display, surface, EGL_SWAP_BEHAVIOR,
				 EGL_BUFFER_PRESERVED));
	eglBindAPI(api_is("egl-es") ? EGL_OPENGL_ES_API : EGL_OPENGL_API);
	REQUIRE(eglMakeCurrent(window_display, surface, surface,
			       eglCreateContext(window_display, config, NULL,
						version)));
}

static void swap(void)
{
	if (api_is("glx"))
		glXSwapBuffers(x_display, window);
	else
		REQUIRE(eglSwapBuffers(window_display, surface));
}

static void clear_rows(int height)
{
	glEnable(GL_SCISSOR_TEST);
	glScissor(0, 0, WINDOW_SIDE, height);
	glClearColor(0, 1, 0, 1);
	glClear(GL_COLOR_BUFFER_BIT);
}

static uint32_t on_screen(void)
{
	XImage *image =
		XGetImage(x_display, window, 5, 5, 1, 1, AllPlanes, ZPixmap);

	return 0xff000000 | XGetPixel(image, 0, 0);
}

SCENARIO(back_buffer)
{
	bool is_lost = bad && !api_is("egl-preserved");
	GLuint framebuffer;

	open_window();
	REQUIRE((pixel_at(5, 5) == MAGENTA) == bad);
	clear_rows(WINDOW_SIDE);
	glScissor(0, 0, 1, 1);
	glGenFramebuffers(1, &framebuffer);
	glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
	swap();
	glFinish();
	REQUIRE(on_screen() == GREEN);
	REQUIRE(pixel_at(5, 5) == (is_lost ? MAGENTA : GREEN));
	REQUIRE(integer(GL_DRAW_FRAMEBUFFER_BINDING) == (GLint)framebuffer &&
		glIsEnabled(GL_SCISSOR_TEST) && !glGetError());
}

/* Filling the back buffer must not tie the next frame to the old size. */
SCENARIO(resize_between_frames)
{
	open_window();
	clear_rows(WINDOW_SIDE);
	swap();
	XResizeWindow(x_display, window, 2 * WINDOW_SIDE, 2 * WINDOW_SIDE);
	XSync(x_display, False);
	glViewport(0, 0, 2 * WINDOW_SIDE, 2 * WINDOW_SIDE);
	glDisable(GL_SCISSOR_TEST);
	glClear(GL_COLOR_BUFFER_BIT);
	REQUIRE(pixel_at(WINDOW_SIDE + 5, WINDOW_SIDE + 5) == GREEN);
}

/* The fill comes before the frame's first command, whichever that is. */
SCENARIO(each_way_to_begin_a_frame)
{
	GLuint other, framebuffer;

	open_window();
	glColor3f(0, 1, 0);
	glNewList(1, GL_COMPILE);
	glRectf(-1, -1, 0, 0);
	glEndList();
	other = texture_of(GL_TEXTURE_2D, GL_RGBA8, 1, 1);
	glClearTexImage(other, 0, GL_RGBA, GL_UNSIGNED_BYTE,
			&(uint32_t){ GREEN });
	glCreateFramebuffers(1, &framebuffer);
	glNamedFramebufferTexture(framebuffer, GL_COLOR_ATTACHMENT0, other, 0);
	for (int way = 0; way < 3; way++) {
		swap();
		glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
		glRectf(-1, -1, 0, 0);
		if (way == 0)
			glBlitNamedFramebuffer(framebuffer, 0, 0, 0, SIDE, SIDE,
					       0, 0, SIDE, SIDE,
					       GL_COLOR_BUFFER_BIT, GL_NEAREST);
		glBindFramebuffer(GL_FRAMEBUFFER, 0);
		if (way == 1)
			glCallList(1);
		if (way == 2)
			glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE,
				     &(uint32_t){ GREEN });
		REQUIRE(pixel_at(0, 0) == GREEN);
		REQUIRE((pixel_at(90, 90) == MAGENTA) == bad);
	}
}

/* Its swap does nothing, and it keeps its contents while it is not current. */
SCENARIO(pbuffer)
{
	EGLSurface own;

	make_current_with_pbuffer();
	own = eglGetCurrentSurface(EGL_DRAW);
	REQUIRE((pixel_at(5, 5) == MAGENTA) == bad);
	clear_rows(8);
	eglSwapBuffers(display, own);
	make_current(NULL);
	REQUIRE(eglMakeCurrent(display, own, own, context));
	REQUIRE(pixel_at(5, 5) == GREEN);
	glInvalidateFramebuffer(GL_FRAMEBUFFER, 1, &(GLenum){ GL_COLOR });
	REQUIRE((pixel_at(5, 5) == MAGENTA) == bad);
}

/* For --poison-each: the third frame trusts the top row of the second. */
SCENARIO(partial_redraw)
{
	open_window();
	for (int frame = 1; frame <= 4; frame++) {
		clear_rows(WINDOW_SIDE - (bad && frame == 3));
		swap();
	}
}
