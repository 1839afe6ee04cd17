// SPDX-License-Identifier: MIT
#include "glvnd/glx_frames.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "gl/frames.h"

static struct {
	PFNGLXQUERYDRAWABLEPROC QueryDrawable;
	PFNGLXQUERYCONTEXTPROC QueryContext;
	PFNGLXCHOOSEFBCONFIGPROC ChooseFBConfig;
	PFNGLXGETFBCONFIGATTRIBPROC GetFBConfigAttrib;
	__typeof__(glXGetConfig) *GetConfig;
	PFNGLXBINDTEXIMAGEEXTPROC BindTexImageEXT;
} glx;

/* A program that asks for a buffer's age may use what the buffer still has. */
static atomic_bool asks_for_age;

/* A context with neither config nor visual counts as having one buffer. */
static __thread struct {
	GLXDrawable drawable;
	int config_id, visual_id;
	int has_back, swap_method;
} current;

static void read_config(Display *display, int screen, int id)
{
	int wanted[] = { GLX_FBCONFIG_ID, id, None }, count = 0;
	GLXFBConfig *configs =
		glx.ChooseFBConfig(display, screen, wanted, &count);

	if (configs && count) {
		glx.GetFBConfigAttrib(display, configs[0], GLX_DOUBLEBUFFER,
				      &current.has_back);
		glx.GetFBConfigAttrib(display, configs[0], GLX_SWAP_METHOD_OML,
				      &current.swap_method);
	}
	free(configs);
}

/* A context that was made from a visual has no config. */
static void read_format(Display *display, GLXContext context)
{
	XVisualInfo visual = { 0 };
	int config_id = 0, visual_id = 0;

	glx.QueryContext(display, context, GLX_FBCONFIG_ID, &config_id);
	glx.QueryContext(display, context, GLX_VISUAL_ID, &visual_id);
	if (config_id == current.config_id && visual_id == current.visual_id)
		return;
	glx.QueryContext(display, context, GLX_SCREEN, &visual.screen);
	visual.visualid = visual_id;
	current.config_id = config_id;
	current.visual_id = visual_id;
	current.has_back = False;
	current.swap_method = GLX_SWAP_UNDEFINED_OML;
	if (config_id > 0)
		read_config(display, visual.screen, config_id);
	else if (visual_id > 0)
		glx.GetConfig(display, &visual, GLX_DOUBLEBUFFER,
			      &current.has_back);
}

void glx_frames_made_current(Display *display, GLXDrawable draw,
			     GLXContext context)
{
	current.drawable = frames_are_wanted() ? draw : None;
	if (!current.drawable)
		return;
	read_format(display, context);
	frames_begin("glXMakeCurrent", draw, current.has_back);
}

static bool swap_acts(GLXDrawable drawable)
{
	return drawable && drawable == current.drawable && current.has_back;
}

void glx_frames_swapping(Display *display, GLXDrawable drawable)
{
	unsigned int width = 0, height = 0;

	if (!swap_acts(drawable))
		return;
	if (frames_want_size(drawable)) {
		glx.QueryDrawable(display, drawable, GLX_WIDTH, &width);
		glx.QueryDrawable(display, drawable, GLX_HEIGHT, &height);
	}
	frames_present("glXSwapBuffers", drawable, width, height);
}

/* Unlike EGL, it leaves depth and stencil alone. */
void glx_frames_swapped(GLXDrawable drawable)
{
	if (swap_acts(drawable) && !asks_for_age &&
	    current.swap_method != GLX_SWAP_COPY_OML &&
	    current.swap_method != GLX_SWAP_EXCHANGE_OML)
		frames_discard("glXSwapBuffers", GL_COLOR_BUFFER_BIT);
}

static void hook_QueryDrawable(Display *display, GLXDrawable drawable, int name,
			       unsigned int *value)
{
	glx.QueryDrawable(display, drawable, name, value);
	if (name == GLX_BACK_BUFFER_AGE_EXT)
		asks_for_age = true;
}

static void hook_BindTexImageEXT(Display *display, GLXDrawable drawable,
				 int buffer, const int *attribs)
{
	glx.BindTexImageEXT(display, drawable, buffer, attribs);
	if (frames_are_wanted())
		frames_fill_texture("glXBindTexImageEXT");
}

#define HOOK(name, ours)                                 \
	{                                                \
		"glX" #name, ours, (void **)&glx.name, 0 \
	}

const struct hook glx_frame_hooks[] = {
	HOOK(QueryDrawable, hook_QueryDrawable),
	HOOK(BindTexImageEXT, hook_BindTexImageEXT),
	HOOK(QueryContext, NULL),
	HOOK(GetConfig, NULL),
	HOOK(ChooseFBConfig, NULL),
	HOOK(GetFBConfigAttrib, NULL),
	{ 0 },
};
