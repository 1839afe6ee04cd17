// SPDX-License-Identifier: MIT
#include "glvnd/glx_objects.h"

#include "gl/context.h"
#include "gl/images/surface.h"
#include "glvnd/x_display.h"

/* The requests that an X error names. */
enum {
	MAKE_CURRENT = 5,
	CREATE_PBUFFER = 27,
	CREATE_WINDOW = 31,
};

static struct {
	PFNGLXCREATEPBUFFERPROC CreatePbuffer;
	PFNGLXCREATEGLXPBUFFERSGIXPROC CreateGLXPbufferSGIX;
	PFNGLXCREATEWINDOWPROC CreateWindow;
	PFNGLXCREATEPIXMAPPROC CreatePixmap;
	__typeof__(glXCreateGLXPixmap) *CreateGLXPixmap;
	PFNGLXCREATEGLXPIXMAPWITHCONFIGSGIXPROC CreateGLXPixmapWithConfigSGIX;
	PFNGLXDESTROYPBUFFERPROC DestroyPbuffer, DestroyGLXPbufferSGIX,
		DestroyWindow, DestroyPixmap, DestroyGLXPixmap;
	PFNGLXQUERYDRAWABLEPROC QueryDrawable;
	PFNGLXQUERYCONTEXTPROC QueryContext;
	PFNGLXCHOOSEFBCONFIGPROC ChooseFBConfig;
	PFNGLXGETFBCONFIGATTRIBPROC GetFBConfigAttrib;
	PFNGLXQUERYRENDERERINTEGERMESAPROC QueryRendererIntegerMESA;
	Bool (*QueryCurrentRendererIntegerMESA)(int name, unsigned int *value);
} glx;

static int of_config(Display *display, GLXFBConfig config, int name)
{
	int value = 0;

	glx.GetFBConfigAttrib(display, config, name, &value);
	return value;
}

static unsigned int of_drawable(Display *display, GLXDrawable drawable,
				int name)
{
	unsigned int value = 0;

	glx.QueryDrawable(display, drawable, name, &value);
	return value;
}

static uint32_t pixel_bits(Display *display, GLXFBConfig config)
{
	if (!config)
		return 0;
	return surface_pixel_bits(
		of_config(display, config, GLX_BUFFER_SIZE),
		1 + !!of_config(display, config, GLX_DOUBLEBUFFER),
		of_config(display, config, GLX_DEPTH_SIZE) +
			of_config(display, config, GLX_STENCIL_SIZE),
		of_config(display, config, GLX_SAMPLES));
}

static struct surface_size size_of(Display *display, GLXDrawable drawable,
				   uint32_t bits)
{
	return (struct surface_size){
		of_drawable(display, drawable, GLX_WIDTH),
		of_drawable(display, drawable, GLX_HEIGHT), bits
	};
}

static bool allocate(Display *display, const struct surface_size *size,
		     int request, struct image **image)
{
	if (contexts_prepare() && display_hook_close(display) &&
	    surface_allocate(display, size, image))
		return true;
	display_raise_bad_alloc(display, request);
	return false;
}

/* The server allocates a pbuffer at once, so it is charged first. */
static GLXPbuffer hook_CreatePbuffer(Display *display, GLXFBConfig config,
				     const int *attribs)
{
	struct surface_size size = { .pixel_bits =
					     pixel_bits(display, config) };
	struct image *image;
	GLXPbuffer pbuffer;

	for (const int *at = attribs; at && *at; at += 2) {
		if (*at == GLX_PBUFFER_WIDTH)
			size.width = MAX(at[1], 0);
		else if (*at == GLX_PBUFFER_HEIGHT)
			size.height = MAX(at[1], 0);
	}
	if (!allocate(display, &size, CREATE_PBUFFER, &image))
		return None;
	pbuffer = glx.CreatePbuffer(display, config, attribs);
	surface_created(display, pbuffer, image, NULL);
	return pbuffer;
}

static GLXPbuffer hook_CreateGLXPbufferSGIX(Display *display,
					    GLXFBConfig config,
					    unsigned int width,
					    unsigned int height, int *attribs)
{
	struct surface_size size = { width, height,
				     pixel_bits(display, config) };
	struct image *image;
	GLXPbuffer pbuffer;

	if (!allocate(display, &size, CREATE_PBUFFER, &image))
		return None;
	pbuffer = glx.CreateGLXPbufferSGIX(display, config, width, height,
					   attribs);
	surface_created(display, pbuffer, image, NULL);
	return pbuffer;
}

static GLXWindow hook_CreateWindow(Display *display, GLXFBConfig config,
				   Window native, const int *attribs)
{
	GLXWindow window = glx.CreateWindow(display, config, native, attribs);
	struct surface_size size;
	struct image *image;

	if (!window)
		return None;
	size = size_of(display, window, pixel_bits(display, config));
	if (!allocate(display, &size, CREATE_WINDOW, &image)) {
		glx.DestroyWindow(display, window);
		return None;
	}
	surface_created(display, window, image, &size);
	return window;
}

static uint32_t pixel_bits_of_context(Display *display, GLXContext context)
{
	int wanted[] = { GLX_FBCONFIG_ID, 0, None }, screen = 0, count = 0;
	GLXFBConfig *configs;
	uint32_t bits;

	glx.QueryContext(display, context, GLX_SCREEN, &screen);
	glx.QueryContext(display, context, GLX_FBCONFIG_ID, &wanted[1]);
	configs = wanted[1] > 0 ?
			  glx.ChooseFBConfig(display, screen, wanted, &count) :
			  NULL;
	/* A context may have no config. Then assume a common pixel format. */
	bits = configs && count ? pixel_bits(display, configs[0]) :
				  surface_pixel_bits(32, 2, 32, 0);
	free(configs);
	return bits;
}

static bool adopt(Display *display, GLXDrawable drawable, GLXContext context)
{
	struct surface_size size;
	struct image *image;

	if (!drawable || !context || surface_is_known(display, drawable))
		return true;
	size = size_of(display, drawable,
		       pixel_bits_of_context(display, context));
	if (!allocate(display, &size, MAKE_CURRENT, &image))
		return false;
	surface_adopted(display, drawable, image, &size);
	return true;
}

bool glx_windows_adopt(Display *display, GLXDrawable draw, GLXDrawable read,
		       GLXContext context)
{
	return !is_selected(KIND_SURFACE) ||
	       (adopt(display, draw, context) && adopt(display, read, context));
}

void glx_window_follow_size(Display *display, GLXDrawable drawable)
{
	struct surface_size size;

	if (!surface_swapped(display, drawable))
		return;
	size = size_of(display, drawable, 0);
	if (!surface_resize(display, drawable, size.width, size.height))
		context_raise_out_of_memory("glXSwapBuffers",
					    "the window has outgrown VRAM");
}

/* A pixmap's memory is the server's. */
static GLXPixmap pixmap_created(Display *display, GLXPixmap pixmap)
{
	if (display_hook_close(display))
		surface_created(display, pixmap, NULL, NULL);
	return pixmap;
}

static GLXPixmap hook_CreatePixmap(Display *display, GLXFBConfig config,
				   Pixmap native, const int *attribs)
{
	return pixmap_created(display, glx.CreatePixmap(display, config, native,
							attribs));
}

static GLXPixmap hook_CreateGLXPixmap(Display *display, XVisualInfo *visual,
				      Pixmap native)
{
	return pixmap_created(display,
			      glx.CreateGLXPixmap(display, visual, native));
}

static GLXPixmap hook_CreateGLXPixmapWithConfigSGIX(Display *display,
						    GLXFBConfig config,
						    Pixmap native)
{
	return pixmap_created(display, glx.CreateGLXPixmapWithConfigSGIX(
					       display, config, native));
}

#define DESTROYS(name)                                                    \
	static void hook_##name(Display *display, GLXDrawable drawable)   \
	{                                                                 \
		display_object_deleting(display, KIND_SURFACE, drawable); \
		glx.name(display, drawable);                              \
	}
DESTROYS(DestroyPbuffer)
DESTROYS(DestroyGLXPbufferSGIX)
DESTROYS(DestroyWindow)
DESTROYS(DestroyPixmap)
DESTROYS(DestroyGLXPixmap)

static Bool with_our_memory(Bool answered, int attribute, unsigned int *value)
{
	struct device_counters counters;

	if (!answered || attribute != GLX_RENDERER_VIDEO_MEMORY_MESA ||
	    !contexts_prepare())
		return answered;
	device_query(&counters);
	*value = MIN(counters.limit / MIB(1), UINT32_MAX);
	return True;
}

static Bool hook_QueryRendererIntegerMESA(Display *display, int screen,
					  int renderer, int attribute,
					  unsigned int *value)
{
	return with_our_memory(glx.QueryRendererIntegerMESA(display, screen,
							    renderer, attribute,
							    value),
			       attribute, value);
}

static Bool hook_QueryCurrentRendererIntegerMESA(int attribute,
						 unsigned int *value)
{
	return with_our_memory(glx.QueryCurrentRendererIntegerMESA(attribute,
								   value),
			       attribute, value);
}

#define HOOK(name, ours, kinds)                              \
	{                                                    \
		"glX" #name, ours, (void **)&glx.name, kinds \
	}
#define FOR_SURFACES(name) HOOK(name, hook_##name, BIT(KIND_SURFACE))
#define FOR_ANY_IMAGES(name) HOOK(name, hook_##name, KINDS_WITH_IMAGE)
#define CALLED(name) HOOK(name, NULL, 0)

const struct hook glx_object_hooks[] = {
	FOR_SURFACES(CreatePbuffer),
	FOR_SURFACES(CreateGLXPbufferSGIX),
	FOR_SURFACES(CreateWindow),
	FOR_SURFACES(CreatePixmap),
	FOR_SURFACES(CreateGLXPixmap),
	FOR_SURFACES(CreateGLXPixmapWithConfigSGIX),
	FOR_SURFACES(DestroyPbuffer),
	FOR_SURFACES(DestroyGLXPbufferSGIX),
	FOR_SURFACES(DestroyWindow),
	FOR_SURFACES(DestroyPixmap),
	FOR_SURFACES(DestroyGLXPixmap),
	FOR_ANY_IMAGES(QueryRendererIntegerMESA),
	FOR_ANY_IMAGES(QueryCurrentRendererIntegerMESA),
	CALLED(QueryDrawable),
	CALLED(QueryContext),
	CALLED(ChooseFBConfig),
	CALLED(GetFBConfigAttrib),
	{ 0 },
};
