// SPDX-License-Identifier: MIT
/* The EGL vendor: Mesa's, with our contexts beside its own. */
#define EGL_NO_X11
#include <glvnd/libeglabi.h>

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
#include "glvnd/egl_devices.h"
#include "glvnd/egl_errors.h"
#include "glvnd/egl_frames.h"
#include "glvnd/egl_objects.h"
#include "glvnd/hooks.h"
#include "glvnd/sync/egl_syncs.h"
#include "glvnd/sync/handover.h"
#include "glvnd/sync/native_fences.h"

static const __EGLapiExports *glvnd;
static struct {
	PFNEGLINITIALIZEPROC Initialize;
	PFNEGLTERMINATEPROC Terminate;
	PFNEGLBINDAPIPROC BindAPI;
	PFNEGLCREATECONTEXTPROC CreateContext;
	PFNEGLDESTROYCONTEXTPROC DestroyContext;
	PFNEGLQUERYCONTEXTPROC QueryContext;
	PFNEGLMAKECURRENTPROC MakeCurrent;
	PFNEGLRELEASETHREADPROC ReleaseThread;
	PFNEGLSWAPBUFFERSPROC SwapBuffers;
	PFNEGLSWAPBUFFERSWITHDAMAGEKHRPROC SwapBuffersWithDamageKHR;
	PFNEGLSWAPBUFFERSWITHDAMAGEEXTPROC SwapBuffersWithDamageEXT;
	PFNEGLSWAPBUFFERSREGIONNOKPROC SwapBuffersRegionNOK;
	PFNEGLWAITCLIENTPROC WaitClient;
	PFNEGLWAITGLPROC WaitGL;
} egl;

static EGLBoolean hook_Initialize(EGLDisplay display, EGLint *major,
				  EGLint *minor)
{
	bool on_node = egl_display_opens_node(display);
	struct held_error held;
	EGLBoolean done;

	if (!contexts_prepare())
		return egl_fail(EGL_NOT_INITIALIZED, "eglInitialize",
				"gemgl cannot start");
	mesa_log_hush();
	egl_errors_hold(&held);
	mesa_begin_display(on_node);
	done = egl.Initialize(display, major, minor);
	mesa_end_display(on_node);
	egl_errors_release("eglInitialize", !done);
	mesa_log_unhush();
	return done;
}

static EGLBoolean hook_Terminate(EGLDisplay display)
{
	EGLBoolean done;

	pairings_will_lose_display(display);
	pinners_leave_display(display);
	native_fences_remove_display(display);
	done = egl.Terminate(display);
	if (done)
		pairings_remove_display(display);
	return done;
}

static bool is_es1(EGLDisplay display, EGLContext context)
{
	EGLint api = 0, version = 0;

	egl.QueryContext(display, context, EGL_CONTEXT_CLIENT_TYPE, &api);
	egl.QueryContext(display, context, EGL_CONTEXT_CLIENT_VERSION,
			 &version);
	return api == EGL_OPENGL_ES_API && version == 1;
}

static bool hidden_make_current(void *display, void *context)
{
	return egl.MakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE,
			       context);
}

static void hidden_destroy(void *display, void *context)
{
	egl.DestroyContext(display, context);
}

static struct share_terms share_terms_of(const EGLint *attribs)
{
	struct share_terms terms = { EGL_NO_RESET_NOTIFICATION, EGL_FALSE };

	for (; attribs && *attribs != EGL_NONE; attribs += 2) {
		if (*attribs ==
			    EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT ||
		    *attribs == EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY)
			terms.reset_strategy = attribs[1];
		else if (*attribs == EGL_CONTEXT_OPENGL_NO_ERROR_KHR)
			terms.no_error = attribs[1];
	}
	return terms;
}

static struct pinner *create_pinner(EGLDisplay display, EGLContext context,
				    struct share_terms terms)
{
	static const struct pinner_ops ops = { hidden_make_current,
					       hidden_destroy };
	const EGLint wanted[] = {
		EGL_CONTEXT_CLIENT_VERSION,
		3,
		EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT,
		terms.reset_strategy,
		EGL_CONTEXT_OPENGL_NO_ERROR_KHR,
		terms.no_error,
		EGL_NONE,
	};

	return pinner_create(&ops, display,
			     egl.CreateContext(display, EGL_NO_CONFIG_KHR,
					       context, wanted));
}

/* EGL keeps its API and its error for each thread, and this one is ours. */
static void *create_camera_context(void *display, void *share,
				   struct share_terms terms)
{
	const EGLint wanted[] = {
		EGL_CONTEXT_MAJOR_VERSION,
		2,
		EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_KHR,
		terms.reset_strategy,
		EGL_CONTEXT_OPENGL_NO_ERROR_KHR,
		terms.no_error,
		EGL_NONE,
	};
	struct held_error held;
	EGLContext context;

	egl_errors_hold(&held);
	egl.BindAPI(EGL_OPENGL_API);
	context = egl.CreateContext(display, EGL_NO_CONFIG_KHR, share, wanted);
	egl_errors_release("eglCreateContext", false);
	return context;
}

static bool adopt(EGLDisplay display, EGLContext context,
		  struct pairing *shared, const EGLint *attribs)
{
	static const struct camera_ops ops = { create_camera_context,
					       hidden_make_current,
					       hidden_destroy };
	struct share_terms terms = share_terms_of(attribs);
	struct pinner *pinner = NULL;

	if (is_es1(display, context)) {
		pinner = create_pinner(display, context, terms);
		if (!pinner)
			return false;
	}
	if (!pairing_add(display, context, shared, pinner))
		return false;
	if (!shared && thumbnails_are_wanted())
		pairing_set_camera(context,
				   camera_create(&ops, display, NULL, terms));
	return true;
}

static EGLContext hook_CreateContext(EGLDisplay display, EGLConfig config,
				     EGLContext share, const EGLint *attribs)
{
	struct pairing *shared = pairing_get(share);
	EGLContext context = egl.CreateContext(display, config, share, attribs);

	if (context && !adopt(display, context, shared, attribs)) {
		egl.DestroyContext(display, context);
		context = EGL_NO_CONTEXT;
		egl_fail(EGL_BAD_ALLOC, "eglCreateContext",
			 "gemgl cannot add its records");
	}
	pairing_put(shared);
	return context;
}

static EGLBoolean hook_DestroyContext(EGLDisplay display, EGLContext context)
{
	struct pairing *pairing = pairing_get(context);
	EGLBoolean done;

	pairing_will_be_removed(pairing);
	display_object_deleting(display, KIND_CONTEXT, (uintptr_t)context);
	done = egl.DestroyContext(display, context);
	if (done)
		pairing_remove(pairing);
	pairing_put(pairing);
	return done;
}

/* libglvnd keeps the previous context after a failure, and so must Mesa. */
static void undo_make_current(EGLDisplay display)
{
	if (glvnd->getCurrentContext() &&
	    egl.MakeCurrent(glvnd->getCurrentDisplay(),
			    glvnd->getCurrentSurface(EGL_DRAW),
			    glvnd->getCurrentSurface(EGL_READ),
			    glvnd->getCurrentContext()))
		return;
	egl.MakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE,
			EGL_NO_CONTEXT);
	pairing_switch(NULL);
}

static EGLBoolean hook_MakeCurrent(EGLDisplay display, EGLSurface draw,
				   EGLSurface read, EGLContext context)
{
	struct pairing *next = pairing_get(context);
	EGLBoolean done;

	pairing_will_switch(next);
	done = egl.MakeCurrent(display, draw, read, context);
	if (!done) {
		egl_objects_not_current(display, draw, read, context);
	} else if (pairing_switch(next)) {
		surfaces_make_current(display, (uintptr_t)draw,
				      (uintptr_t)read);
		egl_frames_made_current(display, draw);
	} else {
		undo_make_current(display);
		done = egl_fail(EGL_BAD_MATCH, "eglMakeCurrent",
				"gemgl cannot use this context");
	}
	pairing_put(next);
	return done;
}

static EGLBoolean hook_ReleaseThread(void)
{
	EGLBoolean done;

	/* A current GLX context is not EGL's to release. */
	if (!glvnd->getCurrentContext())
		return egl.ReleaseThread();
	pairing_will_switch(NULL);
	done = egl.ReleaseThread();
	pairing_switch(NULL);
	return done;
}

static EGLBoolean finished(const char *command, EGLBoolean result)
{
	context_retire_current();
	if (result)
		ordering_tell(command, SYNC_FINISH);
	return result;
}

static EGLBoolean end_frame(EGLDisplay display, EGLSurface surface,
			    EGLBoolean swapped)
{
	if (swapped)
		egl_frames_swapped(display, surface);
	context_end_frame((uintptr_t)surface);
	if (swapped)
		ordering_tell_about("eglSwapBuffers", SYNC_SWAP, KIND_SURFACE,
				    (uintptr_t)surface);
	return swapped && egl_window_follow_size(display, surface);
}

static EGLBoolean hook_SwapBuffers(EGLDisplay display, EGLSurface surface)
{
	egl_frames_swapping(display, surface);
	return end_frame(display, surface, egl.SwapBuffers(display, surface));
}

static EGLBoolean hook_SwapBuffersWithDamageKHR(EGLDisplay display,
						EGLSurface surface,
						const EGLint *rects, EGLint n)
{
	egl_frames_swapping(display, surface);
	return end_frame(display, surface,
			 egl.SwapBuffersWithDamageKHR(display, surface, rects,
						      n));
}

static EGLBoolean hook_SwapBuffersWithDamageEXT(EGLDisplay display,
						EGLSurface surface,
						const EGLint *rects, EGLint n)
{
	egl_frames_swapping(display, surface);
	return end_frame(display, surface,
			 egl.SwapBuffersWithDamageEXT(display, surface, rects,
						      n));
}

static EGLBoolean hook_SwapBuffersRegionNOK(EGLDisplay display,
					    EGLSurface surface, EGLint n,
					    const EGLint *rects)
{
	return end_frame(display, surface,
			 egl.SwapBuffersRegionNOK(display, surface, n, rects));
}

static EGLBoolean hook_WaitClient(void)
{
	return finished("eglWaitClient", egl.WaitClient());
}

static EGLBoolean hook_WaitGL(void)
{
	return finished("eglWaitGL", egl.WaitGL());
}

#define HOOK(name, ours)                                 \
	{                                                \
		"egl" #name, ours, (void **)&egl.name, 0 \
	}
#define REPLACED(name) HOOK(name, hook_##name)
#define CALLED(name) HOOK(name, NULL)

static const struct hook hook_list[] = {
	REPLACED(Initialize),
	REPLACED(Terminate),
	REPLACED(CreateContext),
	REPLACED(DestroyContext),
	REPLACED(MakeCurrent),
	REPLACED(ReleaseThread),
	REPLACED(SwapBuffers),
	REPLACED(SwapBuffersWithDamageKHR),
	REPLACED(SwapBuffersWithDamageEXT),
	REPLACED(SwapBuffersRegionNOK),
	REPLACED(WaitClient),
	REPLACED(WaitGL),
	CALLED(BindAPI),
	CALLED(QueryContext),
	{ 0 },
};
static struct hooks hooks = { .lists = { hook_list, egl_device_hooks,
					 egl_frame_hooks, egl_object_hooks,
					 egl_error_hooks, egl_sync_hooks,
					 egl_handover_hooks } };

static void *get_proc_address(const char *name)
{
	return hooks_proc_address(&hooks, name);
}

PUBLIC EGLBoolean __egl_Main(uint32_t version, const __EGLapiExports *exports,
			     __EGLvendorInfo *vendor, __EGLapiImports *imports)
{
	__PFNEGLMAINPROC mesa_main;

	/* Mesa's vendor can serve only one, so refuse a second manifest. */
	if (glvnd || EGL_VENDOR_ABI_GET_MAJOR_VERSION(version) !=
			     EGL_VENDOR_ABI_MAJOR_VERSION)
		return EGL_FALSE;
	mesa_main = mesa_load("libEGL_mesa.so.0", __EGL_MAIN_PROTO_NAME);
	if (!mesa_main || !mesa_main(version, exports, vendor, imports))
		return EGL_FALSE;

	hooks_pin_glvnd(exports);
	glvnd = exports;
	egl_errors_init(exports->setEGLError);
	hooks.mesa_proc_address = imports->getProcAddress;
	hooks_resolve(&hooks);
	imports->getProcAddress = get_proc_address;
	egl_devices_init(imports);
	/* Patched entry points would go to Mesa without passing us. */
	imports->isPatchSupported = NULL;
	imports->initiatePatch = NULL;
	return EGL_TRUE;
}
