// SPDX-License-Identifier: MIT
#define EGL_NO_X11
#include "glvnd/egl_errors.h"

#include <EGL/eglext.h>
#include <pthread.h>
#include <stdio.h>

#include "gl/attach.h"
#include "gl/observer.h"

static void (*set_glvnd_error)(EGLint error);
static struct {
	PFNEGLGETERRORPROC GetError;
	PFNEGLTERMINATEPROC Terminate;
	PFNEGLDEBUGMESSAGECONTROLKHRPROC DebugMessageControlKHR;
	PFNEGLQUERYDEBUGKHRPROC QueryDebugKHR;
} egl;

/* Mesa has our callback, and these stand for what the program has set. */
static atomic_bool is_observed;
static _Atomic EGLDEBUGPROCKHR callback;
static atomic_bool wants_critical, wants_errors;

static __thread struct {
	bool provoking;
	EGLint own; /* What the error that Mesa now has stands for, or 0. */
	struct held_error *held;
} thread;

static const char *name_of(EGLint error)
{
#define NAME(error) [(error)-EGL_SUCCESS] = #error
	static const char *const names[] = {
		NAME(EGL_NOT_INITIALIZED),     NAME(EGL_BAD_ACCESS),
		NAME(EGL_BAD_ALLOC),	       NAME(EGL_BAD_ATTRIBUTE),
		NAME(EGL_BAD_CONFIG),	       NAME(EGL_BAD_CONTEXT),
		NAME(EGL_BAD_CURRENT_SURFACE), NAME(EGL_BAD_DISPLAY),
		NAME(EGL_BAD_MATCH),	       NAME(EGL_BAD_NATIVE_PIXMAP),
		NAME(EGL_BAD_NATIVE_WINDOW),   NAME(EGL_BAD_PARAMETER),
		NAME(EGL_BAD_SURFACE),	       NAME(EGL_CONTEXT_LOST),
	};
	size_t index = error - EGL_SUCCESS;

	if (index && index < ARRAY_SIZE(names))
		return names[index];
	return error == EGL_BAD_DEVICE_EXT ? "EGL_BAD_DEVICE_EXT" :
					     "an error of EGL";
}

static void tell(EGLint error, const char *command, const char *cause,
		 const void *reporter)
{
	observe_error(&(struct observed_error){
		.code = error,
		.name = name_of(error),
		.is_egl = true,
		.is_shortage = error == EGL_BAD_ALLOC,
		.command = command,
		.cause = cause ?: "",
		.reporter = reporter,
	});
}

/* The first message has the cause. The last only names the command. */
static void hold(EGLint error, const char *message)
{
	struct held_error *held = thread.held;

	if (!held->code)
		snprintf(held->cause, sizeof(held->cause), "%s", message ?: "");
	held->code = error;
}

static void receive(EGLenum error, const char *command, EGLint type,
		    EGLLabelKHR thread_label, EGLLabelKHR object_label,
		    const char *message)
{
	EGLDEBUGPROCKHR theirs = callback;
	bool critical = type == EGL_DEBUG_MSG_CRITICAL_KHR;

	if (thread.provoking)
		return;
	if (critical || type == EGL_DEBUG_MSG_ERROR_KHR) {
		thread.own = 0;
		if (thread.held)
			hold((EGLint)error, message);
		else
			tell((EGLint)error, command, message,
			     __builtin_return_address(0));
		if (!(critical ? wants_critical : wants_errors))
			return;
	}
	if (theirs)
		theirs(error, command, type, thread_label, object_label,
		       message);
}

static void set_switches(bool critical, bool errors)
{
	egl.DebugMessageControlKHR(
		receive, (const EGLAttrib[]){ EGL_DEBUG_MSG_CRITICAL_KHR,
					      critical, EGL_DEBUG_MSG_ERROR_KHR,
					      errors, EGL_NONE });
}

static EGLAttrib setting(EGLint name)
{
	EGLAttrib value = 0;

	egl.QueryDebugKHR(name, &value);
	return value;
}

static void take_switches(void)
{
	EGLDEBUGPROCKHR set = (EGLDEBUGPROCKHR)setting(EGL_DEBUG_CALLBACK_KHR);

	if (set != receive)
		callback = set;
	wants_critical = setting(EGL_DEBUG_MSG_CRITICAL_KHR);
	wants_errors = setting(EGL_DEBUG_MSG_ERROR_KHR);
	set_switches(true, true);
}

/* libglvnd makes these calls one at a time, and answers the queries itself. */
static EGLint hook_DebugMessageControlKHR(EGLDEBUGPROCKHR function,
					  const EGLAttrib *attribs)
{
	EGLint result;

	if (!is_observed)
		return egl.DebugMessageControlKHR(function, attribs);
	set_switches(wants_critical, wants_errors);
	result = egl.DebugMessageControlKHR(function, attribs);
	take_switches();
	return result;
}

static EGLint hook_GetError(void)
{
	EGLint error = egl.GetError();

	if (!is_observed || error == EGL_SUCCESS)
		return error;
	error = thread.own ?: error;
	thread.own = 0;
	observe_egl_error_fetched(error);
	return error;
}

void egl_errors_init(void (*set_error)(EGLint error))
{
	set_glvnd_error = set_error;
}

static void start_observing(void)
{
	if (!observer_wants_errors() || !egl.DebugMessageControlKHR ||
	    !egl.QueryDebugKHR)
		return;
	take_switches();
	is_observed = true;
}

void egl_errors_observe(void)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	pthread_once(&once, start_observing);
}

EGLBoolean egl_fail(EGLint error, const char *command, const char *cause)
{
	if (!is_observed) {
		set_glvnd_error(error);
		return EGL_FALSE;
	}
	/*
	 * libglvnd would answer eglGetError() without us. So an error of Mesa's
	 * stands in for ours, and ends as ours must with the next call.
	 */
	thread.provoking = true;
	egl.Terminate(EGL_NO_DISPLAY);
	thread.provoking = false;
	thread.own = error;
	tell(error, command, cause, NULL);
	return EGL_FALSE;
}

void egl_errors_hold(struct held_error *held)
{
	held->code = 0;
	thread.held = held;
}

void egl_errors_release(const char *command, EGLBoolean failed)
{
	const struct held_error *held = thread.held;

	thread.held = NULL;
	if (failed && held && held->code)
		tell(held->code, command, held->cause, NULL);
}

#define HOOK(name, ours)                                 \
	{                                                \
		"egl" #name, ours, (void **)&egl.name, 0 \
	}

const struct hook egl_error_hooks[] = {
	HOOK(GetError, hook_GetError),
	HOOK(DebugMessageControlKHR, hook_DebugMessageControlKHR),
	HOOK(QueryDebugKHR, NULL),
	HOOK(Terminate, NULL),
	{ 0 },
};
