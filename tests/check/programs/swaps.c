// SPDX-License-Identifier: MIT
/*
 * Usage: swaps egl|glx STEP...
 * Takes those steps in a window that has a back buffer and a depth buffer.
 */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/glx.h>
#include <err.h>
#include <string.h>

#define SIDE 32

static Display *x;
static Window window;
static GLXContext glx_context;
static EGLDisplay display;
static EGLSurface surface;

static void open_window(const XVisualInfo *visual)
{
	Window root = DefaultRootWindow(x);
	XSetWindowAttributes attributes = {
		.colormap = XCreateColormap(x, root, visual->visual, AllocNone),
	};

	window = XCreateWindow(x, root, 0, 0, SIDE, SIDE, 0, visual->depth,
			       InputOutput, visual->visual,
			       CWColormap | CWBorderPixel, &attributes);
}

static void start_glx(void)
{
	XVisualInfo *visual = glXChooseVisual(
		x, 0,
		(int[]){ GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 1, None });

	if (!visual)
		errx(99, "there is no visual");
	open_window(visual);
	glx_context = glXCreateContext(x, visual, NULL, True);
	glXMakeCurrent(x, window, glx_context);
	XFree(visual);
}

static void start_egl(void)
{
	XVisualInfo wanted, *visual;
	EGLint count = 0, id = 0;
	EGLConfig config;

	display = eglGetPlatformDisplay(EGL_PLATFORM_X11_KHR, x, NULL);
	eglInitialize(display, NULL, NULL);
	eglBindAPI(EGL_OPENGL_API);
	eglChooseConfig(display,
			(EGLint[]){ EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
				    EGL_DEPTH_SIZE, 1, EGL_NONE },
			&config, 1, &count);
	if (!count)
		errx(99, "there is no configuration");
	eglGetConfigAttrib(display, config, EGL_NATIVE_VISUAL_ID, &id);
	wanted.visualid = id;
	visual = XGetVisualInfo(x, VisualIDMask, &wanted, &count);
	open_window(visual);
	XFree(visual);
	surface = eglCreateWindowSurface(display, config, window, NULL);
	eglMakeCurrent(display, surface, surface,
		       eglCreateContext(display, config, NULL, NULL));
}

static void clear(void)
{
	glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

static void clear_width(int width)
{
	glEnable(GL_SCISSOR_TEST);
	glScissor(0, 0, width, SIDE);
	glClear(GL_COLOR_BUFFER_BIT);
	glDisable(GL_SCISSOR_TEST);
}

static void redraw_all(void)
{
	clear_width(SIDE);
}

static void redraw_half(void)
{
	clear_width(SIDE / 2);
}

static void test_depth(void)
{
	glEnable(GL_DEPTH_TEST);
	glRectf(-1, -1, 1, 1);
}

static void blend(GLenum kept)
{
	glEnable(GL_BLEND);
	glBlendFunc(GL_SRC_ALPHA, kept);
	glRectf(-1, -1, 1, 1);
}

static void blend_over(void)
{
	blend(GL_ONE_MINUS_SRC_ALPHA);
}

static void blend_add(void)
{
	blend(GL_ONE);
}

static void swap(void)
{
	if (display)
		eglSwapBuffers(display, surface);
	else
		glXSwapBuffers(x, window);
}

static void read_from(GLenum buffer)
{
	glReadBuffer(buffer);
	glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &(GLuint){ 0 });
}

static void read_back(void)
{
	read_from(GL_BACK);
}

static void read_front(void)
{
	read_from(GL_FRONT);
}

static void resize(int width)
{
	XResizeWindow(x, window, width, SIDE);
	XSync(x, False);
}

static void shrink(void)
{
	resize(SIDE / 2);
}

static void grow(void)
{
	resize(SIDE * 2);
}

/* The rest is for GLX. */
static void ask_age(void)
{
	glXQueryDrawable(x, window, GLX_BACK_BUFFER_AGE_EXT,
			 &(unsigned int){ 0 });
}

static void rebind(void)
{
	glXMakeCurrent(x, None, NULL);
	glXMakeCurrent(x, window, glx_context);
}

#define STEP(name)          \
	{                   \
#name, name \
	}

static const struct {
	const char *name;
	void (*take)(void);
} steps[] = {
	STEP(clear),	   STEP(redraw_all),
	STEP(redraw_half), STEP(test_depth),
	STEP(swap),	   STEP(read_back),
	STEP(read_front),  STEP(shrink),
	STEP(grow),	   STEP(ask_age),
	STEP(rebind),	   STEP(blend_over),
	STEP(blend_add),   { 0 },
};

int main(int argc, char **argv)
{
	x = XOpenDisplay(NULL);
	if (!x || argc < 2)
		errx(99, "an X server and a platform are needed");
	if (!strcmp(argv[1], "glx"))
		start_glx();
	else
		start_egl();
	for (char **word = argv + 2; *word; word++) {
		size_t i = 0;

		while (steps[i].name && strcmp(steps[i].name, *word) != 0)
			i++;
		if (!steps[i].name)
			errx(99, "%s is no step", *word);
		steps[i].take();
	}
	return glGetError() != GL_NO_ERROR;
}
