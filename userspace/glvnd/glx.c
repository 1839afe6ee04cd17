// SPDX-License-Identifier: MIT
/* The GLX vendor: Mesa's, with our contexts beside its own. */
#include <glvnd/libglxabi.h>

#include "gl/context.h"
#include "gl/images/surface.h"
#include "gl/images/thumbnails.h"
#include "gl/objects/ordering.h"
#include "renderer/camera.h"
#include "renderer/log.h"
#include "renderer/mesa.h"
#include "renderer/pinner.h"
#include "util/macros.h"
#include "glvnd/contexts.h"
#include "glvnd/glx_frames.h"
#include "glvnd/glx_objects.h"
#include "glvnd/hooks.h"
#include "glvnd/x_display.h"

static void *(*mesa_proc_address)(const GLubyte *name);
static struct {
	__typeof__(glXCreateContext) *CreateContext;
	PFNGLXCREATENEWCONTEXTPROC CreateNewContext;
	PFNGLXCREATECONTEXTATTRIBSARBPROC CreateContextAttribsARB;
	PFNGLXCREATECONTEXTWITHCONFIGSGIXPROC CreateContextWithConfigSGIX;
	__typeof__(glXDestroyContext) *DestroyContext;
	__typeof__(glXMakeCurrent) *MakeCurrent;
	PFNGLXMAKECONTEXTCURRENTPROC MakeContextCurrent;
	__typeof__(glXSwapBuffers) *SwapBuffers;
	PFNGLXSWAPBUFFERSMSCOMLPROC SwapBuffersMscOML;
	__typeof__(glXWaitGL) *WaitGL;
	__typeof__(glXGetCurrentDisplay) *GetCurrentDisplay;
	__typeof__(glXGetCurrentDrawable) *GetCurrentDrawable;
	__typeof__(glXGetCurrentReadDrawable) *GetCurrentReadDrawable;
	__typeof__(glXGetCurrentContext) *GetCurrentContext;
} glx;

/* Pairs a context that Mesa has made, or else destroys it. Takes @pinner. */
static GLXContext adopt_with(Display *display, GLXContext context,
			     GLXContext share, struct pinner *pinner)
{
	struct pairing *shared = pairing_get(share);
	bool ready = context && contexts_prepare() &&
		     display_hook_close(display);

	mesa_log_unhush();
	if (!ready)
		pinner_destroy(pinner);
	if (context &&
	    !(ready && pairing_add(display, context, shared, pinner))) {
		glx.DestroyContext(display, context);
		context = NULL;
	}
	pairing_put(shared);
	return context;
}

static GLXContext adopt(Display *display, GLXContext context, GLXContext share)
{
	return adopt_with(display, context, share, NULL);
}

/* An indirect context would keep its buffers in the X server. */
#define DIRECT True

static bool hidden_make_current(void *display, void *context)
{
	return glx.MakeContextCurrent(display, None, None, context);
}

static void hidden_destroy(void *display, void *context)
{
	glx.DestroyContext(display, context);
}

static bool needs_camera(GLXContext context, GLXContext share)
{
	return context && !share && thumbnails_are_wanted();
}

/*
 * Its context is made along with the program's, and in the same way. At the end,
 * the X server may be gone, or have errors waiting that a request would raise.
 */
static void add_camera(Display *display, GLXContext context, GLXContext hidden)
{
	static const struct camera_ops ops = { NULL, hidden_make_current,
					       hidden_destroy };

	if (hidden)
		pairing_set_camera(context,
				   camera_create(&ops, display, hidden,
						 (struct share_terms){}));
}

static GLXContext hook_CreateContext(Display *display, XVisualInfo *visual,
				     GLXContext share, Bool direct)
{
	GLXContext context =
		adopt(display,
		      glx.CreateContext(display, visual, share, DIRECT), share);

	if (needs_camera(context, share))
		add_camera(display, context,
			   glx.CreateContext(display, visual, context, DIRECT));
	return context;
}

static GLXContext hook_CreateNewContext(Display *display, GLXFBConfig config,
					int type, GLXContext share, Bool direct)
{
	GLXContext context = adopt(display,
				   glx.CreateNewContext(display, config, type,
							share, DIRECT),
				   share);

	if (needs_camera(context, share))
		add_camera(display, context,
			   glx.CreateNewContext(display, config, type, context,
						DIRECT));
	return context;
}

static int attribute(const int *attribs, int name, int value)
{
	for (; attribs && *attribs != None; attribs += 2)
		if (*attribs == name)
			value = attribs[1];
	return value;
}

#define AS_ASKED(name, otherwise) name, attribute(attribs, name, otherwise)

/* In the share group of @context, which has these @attribs. */
static GLXContext create_hidden(Display *display, GLXFBConfig config,
				GLXContext context, const int *attribs,
				int profile)
{
	/* Mesa gives its newest. A refusal would be an X error of the program's. */
	int least_version =
		attribute(attribs, GLX_CONTEXT_OPENGL_NO_ERROR_ARB, False) ? 2 :
									     1;
	const int wanted[] = {
		GLX_CONTEXT_PROFILE_MASK_ARB,
		profile,
		GLX_CONTEXT_MAJOR_VERSION_ARB,
		profile == GLX_CONTEXT_ES_PROFILE_BIT_EXT ? 3 : least_version,
		/* Contexts that share must agree in these. */
		AS_ASKED(GLX_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB,
			 GLX_NO_RESET_NOTIFICATION_ARB),
		AS_ASKED(GLX_CONTEXT_OPENGL_NO_ERROR_ARB, False),
		config ? None : GLX_SCREEN,
		attribute(attribs, GLX_SCREEN, 0),
		None,
	};

	return glx.CreateContextAttribsARB(display, config, context, DIRECT,
					   wanted);
}

static GLXContext hook_CreateContextAttribsARB(Display *display,
					       GLXFBConfig config,
					       GLXContext share, Bool direct,
					       const int *attribs)
{
	static const struct pinner_ops ops = { hidden_make_current,
					       hidden_destroy };
	GLXContext context = glx.CreateContextAttribsARB(display, config, share,
							 DIRECT, attribs);
	struct pinner *pinner = NULL;

	if (context &&
	    attribute(attribs, GLX_CONTEXT_PROFILE_MASK_ARB, 0) ==
		    GLX_CONTEXT_ES_PROFILE_BIT_EXT &&
	    attribute(attribs, GLX_CONTEXT_MAJOR_VERSION_ARB, 1) == 1) {
		pinner = pinner_create(
			&ops, display,
			create_hidden(display, config, context, attribs,
				      GLX_CONTEXT_ES_PROFILE_BIT_EXT));
		if (!pinner) {
			glx.DestroyContext(display, context);
			return NULL;
		}
	}
	context = adopt_with(display, context, share, pinner);
	if (needs_camera(context, share))
		add_camera(display, context,
			   create_hidden(
				   display, config, context, attribs,
				   GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB));
	return context;
}

static GLXContext hook_CreateContextWithConfigSGIX(Display *display,
						   GLXFBConfigSGIX config,
						   int type, GLXContext share,
						   Bool direct)
{
	GLXContext context =
		adopt(display,
		      glx.CreateContextWithConfigSGIX(display, config, type,
						      share, DIRECT),
		      share);

	if (needs_camera(context, share))
		add_camera(display, context,
			   glx.CreateContextWithConfigSGIX(
				   display, config, type, context, DIRECT));
	return context;
}

static void hook_DestroyContext(Display *display, GLXContext context)
{
	struct pairing *pairing = pairing_get(context);

	pairing_will_be_removed(pairing);
	display_object_deleting(display, KIND_CONTEXT, (uintptr_t)context);
	glx.DestroyContext(display, context);
	pairing_remove(pairing);
	pairing_put(pairing);
}

/* @read is NULL for glXMakeCurrent(), whose X errors name that request. */
static Bool make_current(Display *display, GLXDrawable draw,
			 const GLXDrawable *read, GLXContext context)
{
	Display *old_display = glx.GetCurrentDisplay();
	GLXDrawable old_draw = glx.GetCurrentDrawable();
	GLXDrawable old_read = glx.GetCurrentReadDrawable();
	GLXContext old_context = glx.GetCurrentContext();
	struct pairing *next = pairing_get(context);
	bool can_undo = pairing_current_is_alive();
	Bool done;

	pairing_will_switch(next);
	done = read ? glx.MakeContextCurrent(display, draw, *read, context) :
		      glx.MakeCurrent(display, draw, context);
	if (done &&
	    !(glx_windows_adopt(display, draw, read ? *read : draw, context) &&
	      pairing_switch(next))) {
		/* libglvnd keeps the previous context after a failure. */
		if (!can_undo ||
		    !glx.MakeContextCurrent(old_display, old_draw, old_read,
					    old_context)) {
			glx.MakeContextCurrent(display, None, None, NULL);
			pairing_switch(NULL);
		}
		done = False;
	}
	if (done) {
		surfaces_make_current(display, draw, read ? *read : draw);
		glx_frames_made_current(display, draw, context);
	}
	pairing_put(next);
	return done;
}

static Bool hook_MakeContextCurrent(Display *display, GLXDrawable draw,
				    GLXDrawable read, GLXContext context)
{
	return make_current(display, draw, &read, context);
}

static Bool hook_MakeCurrent(Display *display, GLXDrawable drawable,
			     GLXContext context)
{
	return make_current(display, drawable, NULL, context);
}

static void hook_SwapBuffers(Display *display, GLXDrawable drawable)
{
	glx_frames_swapping(display, drawable);
	glx.SwapBuffers(display, drawable);
	glx_frames_swapped(drawable);
	context_end_frame(drawable);
	ordering_tell_about("glXSwapBuffers", SYNC_SWAP, KIND_SURFACE,
			    drawable);
	glx_window_follow_size(display, drawable);
}

static int64_t hook_SwapBuffersMscOML(Display *display, GLXDrawable drawable,
				      int64_t target, int64_t divisor,
				      int64_t remainder)
{
	int64_t count;

	glx_frames_swapping(display, drawable);
	count = glx.SwapBuffersMscOML(display, drawable, target, divisor,
				      remainder);
	glx_frames_swapped(drawable);
	context_end_frame(drawable);
	ordering_tell_about("glXSwapBuffers", SYNC_SWAP, KIND_SURFACE,
			    drawable);
	glx_window_follow_size(display, drawable);
	return count;
}

static void hook_WaitGL(void)
{
	glx.WaitGL();
	context_retire_current();
	ordering_tell("glXWaitGL", SYNC_FINISH);
}

#define HOOK(alias, name, ours)                           \
	{                                                 \
		"glX" #alias, ours, (void **)&glx.name, 0 \
	}
#define REPLACED(name) HOOK(name, name, hook_##name)
#define CALLED(name) HOOK(name, name, NULL)

static const struct hook hook_list[] = {
	REPLACED(CreateContext),
	REPLACED(CreateNewContext),
	REPLACED(CreateContextAttribsARB),
	REPLACED(CreateContextWithConfigSGIX),
	REPLACED(DestroyContext),
	REPLACED(MakeCurrent),
	HOOK(MakeCurrentReadSGI, MakeContextCurrent, hook_MakeContextCurrent),
	REPLACED(MakeContextCurrent),
	REPLACED(SwapBuffers),
	REPLACED(SwapBuffersMscOML),
	REPLACED(WaitGL),
	CALLED(GetCurrentDisplay),
	CALLED(GetCurrentDrawable),
	CALLED(GetCurrentReadDrawable),
	CALLED(GetCurrentContext),
	{ 0 },
};

static void *mesa_proc_address_of(const char *name)
{
	return mesa_proc_address((const GLubyte *)name);
}

static const struct hooks hooks = {
	mesa_proc_address_of, { hook_list, glx_frame_hooks, glx_object_hooks }
};

static void *get_proc_address(const GLubyte *name)
{
	return hooks_proc_address(&hooks, (const char *)name);
}

PUBLIC Bool __glx_Main(uint32_t version, const __GLXapiExports *exports,
		       __GLXvendorInfo *vendor, __GLXapiImports *imports)
{
	__PFNGLXMAINPROC mesa_main;

	if (GLX_VENDOR_ABI_GET_MAJOR_VERSION(version) !=
	    GLX_VENDOR_ABI_MAJOR_VERSION)
		return False;
	mesa_main = mesa_load("libGLX_mesa.so.0", __GLX_MAIN_PROTO_NAME);
	/* Mesa fills in the imports of its first caller only. */
	if (!mesa_main || !mesa_main(version, exports, vendor, imports) ||
	    !imports->getProcAddress)
		return False;

	hooks_pin_glvnd(exports);
	mesa_proc_address = imports->getProcAddress;
	hooks_resolve(&hooks);
	imports->getProcAddress = get_proc_address;
	imports->isPatchSupported = NULL;
	imports->initiatePatch = NULL;
	return True;
}
