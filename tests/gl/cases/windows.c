// SPDX-License-Identifier: MIT
/* GLX, and EGL on X11: windows, swaps and the ends of contexts. */
#include <stdlib.h>
#include <string.h>

#include "test.h"

#include <GL/glx.h>

static Display *x11;
static GLXFBConfig glx_config;
static Window window;
static struct context stand_ins[8];

static void open_window(void)
{
	static const int wanted[] = { GLX_DOUBLEBUFFER,
				      True,
				      GLX_ALPHA_SIZE,
				      8,
				      GLX_DRAWABLE_TYPE,
				      GLX_WINDOW_BIT | GLX_PBUFFER_BIT,
				      None };
	XSetWindowAttributes attributes = { 0 };
	XVisualInfo *visual;
	GLXFBConfig *configs;
	int count = 0;

	x11 = XOpenDisplay(NULL);
	CHECK(x11);
	configs = glXChooseFBConfig(x11, DefaultScreen(x11), wanted, &count);
	CHECK(count);
	glx_config = configs[0];
	visual = glXGetVisualFromFBConfig(x11, glx_config);
	attributes.colormap = XCreateColormap(x11, DefaultRootWindow(x11),
					      visual->visual, AllocNone);
	window = XCreateWindow(x11, DefaultRootWindow(x11), 0, 0, FRAME_SIZE,
			       FRAME_SIZE, 0, visual->depth, InputOutput,
			       visual->visual, CWColormap | CWBorderPixel,
			       &attributes);
	XMapWindow(x11, window);
	XFree(visual);
	XFree(configs);
}

/* The harness keeps its programs by context, so each use gets a stand-in. */
static void use_glx(GLXDrawable drawable, GLXContext context)
{
	static unsigned int uses;

	CHECK(glXMakeContextCurrent(x11, drawable, drawable, context));
	current = context ? &stand_ins[uses++ % ARRAY_SIZE(stand_ins)] : NULL;
	CHECK(!context ||
	      strstr((const char *)glGetString(GL_RENDERER), "gemgl"));
}

static GLXContext create_glx(GLXContext share)
{
	return glXCreateNewContext(x11, glx_config, GLX_RGBA_TYPE, share, True);
}

static void check_context(GLXDrawable drawable, GLXContext context)
{
	CHECK(context);
	use_glx(drawable, context);
	CHECK_EQ(route_paint(BY_INDICES, paint_create(GREEN)), GREEN);
	CHECK_ERROR(GL_NO_ERROR);
	CHECK_HANDLES(1);
	use_glx(None, NULL);
	glXDestroyContext(x11, context);
	CHECK_HANDLES(0);
}

static GLXContext create_glx_version(int profile, int major, int minor)
{
	const int attributes[] = { GLX_CONTEXT_MAJOR_VERSION_ARB,
				   major,
				   GLX_CONTEXT_MINOR_VERSION_ARB,
				   minor,
				   GLX_CONTEXT_PROFILE_MASK_ARB,
				   profile,
				   None };
	PFNGLXCREATECONTEXTATTRIBSARBPROC create =
		(PFNGLXCREATECONTEXTATTRIBSARBPROC)glXGetProcAddress(
			(const GLubyte *)"glXCreateContextAttribsARB");

	return create(x11, glx_config, NULL, True, attributes);
}

TEST(glx_contexts_of_every_kind, WITH_X11)
{
	static const int profiles[] = {
		GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB,
		GLX_CONTEXT_CORE_PROFILE_BIT_ARB,
		GLX_CONTEXT_ES2_PROFILE_BIT_EXT,
	};
	XVisualInfo *visual;

	open_window();
	visual = glXGetVisualFromFBConfig(x11, glx_config);
	check_context(window, glXCreateContext(x11, visual, NULL, True));
	XFree(visual);
	for (size_t i = 0; i < ARRAY_SIZE(profiles); i++) {
		set_step("profile %#x", profiles[i]);
		check_context(window, create_glx_version(profiles[i], 3, 2));
	}
}

TEST(glx_es_1, WITH_ES_1)
{
	GLXContext context;

	open_window();
	context = create_glx_version(GLX_CONTEXT_ES_PROFILE_BIT_EXT, 1, 1);
	use_glx(window, context);
	attach_fixed_arrays(paint_create_es1(GREEN));
	glDrawArrays(GL_TRIANGLES, 0, 3);
	CHECK_EQ(take_frame(), GREEN);
	CHECK_HANDLES(1);
	current = NULL;
	XCloseDisplay(x11);
	CHECK_HANDLES(0);
}

TEST(glx_keeps_the_context_after_refusing_another, WITH_X11)
{
	GLXContext working, refused;

	setenv("MESA_GLES_VERSION_OVERRIDE", "2.0", 1);
	open_window();
	working = create_glx(NULL);
	use_glx(window, working);
	refused = create_glx_version(GLX_CONTEXT_ES_PROFILE_BIT_EXT, 2, 0);
	CHECK(refused && !glXMakeCurrent(x11, window, refused));
	CHECK(strstr(take_stderr(), "cannot use this context"));
	CHECK(glXGetCurrentContext() == working);
	glXDestroyContext(x11, refused);
	check_context(window, working);
}

TEST(glx_pbuffer, WITH_X11)
{
	static const int size[] = { GLX_PBUFFER_WIDTH, FRAME_SIZE,
				    GLX_PBUFFER_HEIGHT, FRAME_SIZE, None };

	open_window();
	check_context(glXCreatePbuffer(x11, glx_config, size),
		      create_glx(NULL));
}

TEST(glx_share_group, WITH_X11)
{
	GLXContext first, second;
	GLuint name;

	open_window();
	first = create_glx(NULL);
	second = create_glx(first);
	use_glx(window, first);
	name = paint_create(GREEN);
	use_glx(window, second);
	glXDestroyContext(x11, first);

	/* It is current, so it lasts until it is released. */
	glXDestroyContext(x11, second);
	CHECK_EQ(route_paint(BY_VERTICES, name), GREEN);
	CHECK_HANDLES(1);
	use_glx(None, NULL);
	CHECK_HANDLES(0);
}

TEST(glx_closing_the_display_ends_its_contexts, WITH_X11)
{
	open_window();
	use_glx(window, create_glx(NULL));
	paint_create(GREEN);
	use_glx(None, NULL);
	XCloseDisplay(x11);
	CHECK_HANDLES(0);
}

static void check_two_swaps_close(void (*swap)(void))
{
	for (int frame = 0; frame < 5; frame++) {
		GLuint name = paint_create(GREEN);

		route_bind(BY_STORAGE, name);
		route_draw(BY_STORAGE);
		buffer_delete(name);
		swap();
		CHECK_LE(live_handles(), 1);
	}
	swap();
	CHECK_HANDLES(0);
}

static void swap_glx(void)
{
	glXSwapBuffers(x11, window);
}

TEST(glx_two_swaps_close_a_store, WITH_X11)
{
	open_window();
	use_glx(window, create_glx(NULL));
	check_two_swaps_close(swap_glx);
	use_glx(None, NULL);
}

static void swap_egl(void)
{
	CHECK(eglSwapBuffers(display, eglGetCurrentSurface(EGL_DRAW)));
}

TEST(egl_two_swaps_close_a_store, WITH_X11)
{
	static const EGLint wanted[] = { EGL_RED_SIZE, 8, EGL_NONE };
	EGLSurface surface;
	EGLConfig config;
	EGLint count = 0;

	open_window();
	display = eglGetPlatformDisplay(EGL_PLATFORM_X11_KHR, x11, NULL);
	context_create(ES, NULL);
	CHECK(eglChooseConfig(display, wanted, &config, 1, &count) && count);
	surface = eglCreateWindowSurface(display, config, window, NULL);
	CHECK(eglMakeCurrent(display, surface, surface, current->egl));
	glBindFramebuffer(GL_FRAMEBUFFER, 0);
	check_two_swaps_close(swap_egl);
}

TEST(glx_and_egl_take_turns_on_one_thread, WITH_X11)
{
	struct context *egl = context_create(CORE, NULL);
	GLuint name = paint_create(GREEN);

	context_use(NULL);
	open_window();
	use_glx(window, create_glx(NULL));
	CHECK(!glIsBuffer(name));
	use_glx(None, NULL);
	context_use(egl);
	CHECK_EQ(route_paint(BY_VERTICES, name), GREEN);
}
