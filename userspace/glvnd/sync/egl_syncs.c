// SPDX-License-Identifier: MIT
#define EGL_NO_X11
#include "glvnd/sync/egl_syncs.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <errno.h>
#include <limits.h>

#include "device/sync_file.h"
#include "gl/context.h"
#include "gl/objects/displays.h"
#include "gl/objects/ordering.h"
#include "glvnd/egl_errors.h"
#include "glvnd/sync/native_fences.h"

#define NO_FD EGL_NO_NATIVE_FENCE_FD_ANDROID

static struct {
	PFNEGLCREATESYNCPROC CreateSync, CreateSync64KHR;
	PFNEGLCREATESYNCKHRPROC CreateSyncKHR;
	PFNEGLDESTROYSYNCPROC DestroySync, DestroySyncKHR;
	PFNEGLCLIENTWAITSYNCPROC ClientWaitSync, ClientWaitSyncKHR;
	PFNEGLWAITSYNCPROC WaitSync;
	PFNEGLWAITSYNCKHRPROC WaitSyncKHR;
	PFNEGLGETSYNCATTRIBPROC GetSyncAttrib;
	PFNEGLGETSYNCATTRIBKHRPROC GetSyncAttribKHR;
	PFNEGLDUPNATIVEFENCEFDANDROIDPROC DupNativeFenceFDANDROID;
	PFNEGLQUERYSTRINGPROC QueryString;
} egl;

/* What a call that creates a sync asks for. */
struct request {
	const char *command;
	EGLenum type;
	bool ours; /* A native fence, for which Mesa makes a plain one. */
	EGLAttrib fd;
	bool has_other_attribute;
	uint64_t file_id; /* See device/sync_file.h. */
};

static struct request request_of(const char *command, EGLenum type)
{
	return (struct request){
		.command = command,
		.type = type,
		.ours = type == EGL_SYNC_NATIVE_FENCE_ANDROID &&
			native_fences_are_ours(),
		.fd = NO_FD,
	};
}

static void request_attribute(struct request *request, EGLAttrib name,
			      EGLAttrib value)
{
	if (name == EGL_SYNC_NATIVE_FENCE_FD_ANDROID)
		request->fd = value;
	else
		request->has_other_attribute = true;
}

static EGLSync refuse(const struct request *request, EGLDisplay display,
		      EGLSync sync, EGLint error, const char *cause)
{
	egl.DestroySyncKHR(display, sync);
	egl_fail(error, request->command, cause);
	return EGL_NO_SYNC;
}

static EGLSync make_native(struct request *request, EGLDisplay display,
			   EGLSync sync)
{
	if (request->has_other_attribute)
		return refuse(
			request, display, sync, EGL_BAD_ATTRIBUTE,
			"a native fence has no attribute but EGL_SYNC_NATIVE_FENCE_FD_ANDROID");
	if (request->fd != NO_FD &&
	    (request->fd < 0 || request->fd > INT_MAX ||
	     !sync_file_identify((int)request->fd, &request->file_id)))
		return refuse(request, display, sync, EGL_BAD_ATTRIBUTE,
			      "the descriptor is not an open sync file");
	if (!native_fence_add(display, sync, (int)request->fd))
		return refuse(request, display, sync, EGL_BAD_ALLOC,
			      "gemgl cannot add its records");
	return sync;
}

static EGLSync created(struct request *request, EGLDisplay display,
		       EGLSync sync)
{
	if (sync && request->ours)
		sync = make_native(request, display, sync);
	if (!sync)
		return EGL_NO_SYNC;
	display_object_created(display, KIND_EGL_SYNC, (uintptr_t)sync, NULL);
	if (request->fd != NO_FD) {
		ordering_sync_file(request->command, SYNC_FENCE_IMPORT,
				   (uintptr_t)sync, request->file_id);
	} else if (request->type == EGL_SYNC_FENCE ||
		   request->type == EGL_SYNC_NATIVE_FENCE_ANDROID) {
		context_hand_over();
		ordering_tell_about(request->command, SYNC_FENCE, KIND_EGL_SYNC,
				    (uintptr_t)sync);
	}
	return sync;
}

#define CREATES(name, attrib_type)                                          \
	static EGLSync hook_##name(EGLDisplay display, EGLenum type,        \
				   const attrib_type *attribs)              \
	{                                                                   \
		struct request request = request_of("egl" #name, type);     \
                                                                            \
		for (size_t i = 0; type == EGL_SYNC_NATIVE_FENCE_ANDROID && \
				   attribs && attribs[i] != EGL_NONE;       \
		     i += 2)                                                \
			request_attribute(&request, attribs[i],             \
					  attribs[i + 1]);                  \
		return created(&request, display,                           \
			       request.ours ?                               \
				       egl.name(display, EGL_SYNC_FENCE,    \
						NULL) :                     \
				       egl.name(display, type, attribs));   \
	}
CREATES(CreateSync, EGLAttrib)
CREATES(CreateSync64KHR, EGLAttrib)
CREATES(CreateSyncKHR, EGLint)

#define DESTROYS(name)                                                  \
	static EGLBoolean hook_##name(EGLDisplay display, EGLSync sync) \
	{                                                               \
		display_object_deleting(display, KIND_EGL_SYNC,         \
					(uintptr_t)sync);               \
		native_fence_remove(display, sync);                     \
		return egl.name(display, sync);                         \
	}
DESTROYS(DestroySync)
DESTROYS(DestroySyncKHR)

/* The result is that of eglClientWaitSync(). */
static EGLint await_import(const char *command,
			   const struct native_fence *fence, EGLTime timeout)
{
	int error = sync_file_wait(fence->fd, timeout);

	if (!error)
		return EGL_CONDITION_SATISFIED;
	if (error == -ETIME)
		return EGL_TIMEOUT_EXPIRED;
	if (error == -ENOMEM)
		return (EGLint)egl_fail(EGL_BAD_ALLOC, command,
					"no memory to wait for the sync file");
	return (EGLint)egl_fail(
		EGL_BAD_PARAMETER, command,
		"the fence's descriptor, which belongs to EGL, has been closed");
}

static bool accepted(EGLDisplay display, EGLSync sync, EGLint result)
{
	if (result == EGL_FALSE)
		display_object_refused(display, KIND_EGL_SYNC, (uintptr_t)sync);
	return result != EGL_FALSE;
}

static EGLint wait_in_client(const char *command,
			     PFNEGLCLIENTWAITSYNCPROC mesa_wait,
			     EGLDisplay display, EGLSync sync, EGLint flags,
			     EGLTime timeout)
{
	struct native_fence *fence = native_fence_get(display, sync);
	bool imported = fence && fence->imported;
	bool flushes = flags & EGL_SYNC_FLUSH_COMMANDS_BIT;
	EGLint result = mesa_wait(display, sync, flags, imported ? 0 : timeout);

	if (accepted(display, sync, result)) {
		if (flushes)
			context_hand_over();
		if (imported)
			result = await_import(command, fence, timeout);
		ordering_client_wait(command, KIND_EGL_SYNC, (uintptr_t)sync,
				     flushes, timeout,
				     result == EGL_CONDITION_SATISFIED);
	}
	native_fence_put(fence);
	return result;
}

#define WAITS_IN_CLIENT(name)                                               \
	static EGLint hook_##name(EGLDisplay display, EGLSync sync,         \
				  EGLint flags, EGLTime timeout)            \
	{                                                                   \
		return wait_in_client("egl" #name, egl.name, display, sync, \
				      flags, timeout);                      \
	}
WAITS_IN_CLIENT(ClientWaitSync)
WAITS_IN_CLIENT(ClientWaitSyncKHR)

/*
 * Mesa has given @result. llvmpipe does part of each command in the calling
 * thread, so that thread is the server which has to wait.
 */
static bool wait_in_server(const char *command, EGLDisplay display,
			   EGLSync sync, EGLint result)
{
	struct native_fence *fence;
	bool done;

	if (!accepted(display, sync, result))
		return false;
	fence = native_fence_get(display, sync);
	done = !fence || !fence->imported ||
	       await_import(command, fence, EGL_FOREVER);
	native_fence_put(fence);
	if (done)
		ordering_tell_about(command, SYNC_SERVER_WAIT, KIND_EGL_SYNC,
				    (uintptr_t)sync);
	return done;
}

#define WAITS(name)                                                    \
	static EGLint hook_##name(EGLDisplay display, EGLSync sync,    \
				  EGLint flags)                        \
	{                                                              \
		return wait_in_server("egl" #name, display, sync,      \
				      egl.name(display, sync, flags)); \
	}
WAITS(WaitSync)
WAITS(WaitSyncKHR)

static EGLAttrib native_attribute(const struct native_fence *fence,
				  EGLint attribute, EGLAttrib of_mesa)
{
	if (attribute == EGL_SYNC_TYPE)
		return EGL_SYNC_NATIVE_FENCE_ANDROID;
	if (!fence->imported)
		return of_mesa;
	if (attribute == EGL_SYNC_CONDITION)
		return EGL_SYNC_NATIVE_FENCE_SIGNALED_ANDROID;
	if (attribute == EGL_SYNC_STATUS)
		return sync_file_wait(fence->fd, 0) ? EGL_UNSIGNALED :
						      EGL_SIGNALED;
	return of_mesa;
}

/* What to tell the program, where Mesa has answered @value. */
static EGLAttrib answer(const char *command, EGLDisplay display, EGLSync sync,
			EGLint attribute, EGLAttrib value)
{
	struct native_fence *fence = native_fence_get(display, sync);

	if (fence)
		value = native_attribute(fence, attribute, value);
	native_fence_put(fence);
	if (attribute == EGL_SYNC_STATUS)
		ordering_client_wait(command, KIND_EGL_SYNC, (uintptr_t)sync,
				     false, false, value == EGL_SIGNALED);
	return value;
}

#define ASKS(name, value_type)                                                \
	static EGLBoolean hook_##name(EGLDisplay display, EGLSync sync,       \
				      EGLint attribute, value_type value)     \
	{                                                                     \
		if (!egl.name(display, sync, attribute, value))               \
			return EGL_FALSE;                                     \
		*value = (__typeof__(*value))answer("egl" #name, display,     \
						    sync, attribute, *value); \
		return EGL_TRUE;                                              \
	}
ASKS(GetSyncAttrib, EGLAttrib *)
ASKS(GetSyncAttribKHR, EGLint *)

/* Mesa flushes when it makes a fence, so this needs no glFlush() first. */
static EGLint dup_ours(const char *command, EGLDisplay display, EGLSync sync,
		       struct native_fence *fence)
{
	int fd;

	if (!egl.ClientWaitSyncKHR(display, sync, 0,
				   fence->imported ? 0 : EGL_FOREVER))
		return NO_FD;
	fd = native_fence_dup(fence);
	if (fd >= 0)
		return fd;
	egl_fail(EGL_BAD_ALLOC, command,
		 fd == -EMFILE ? "the process has too many open files" :
				 "the kernel cannot make a sync file");
	return NO_FD;
}

static EGLint hook_DupNativeFenceFDANDROID(EGLDisplay display, EGLSync sync)
{
	static const char command[] = "eglDupNativeFenceFDANDROID";
	struct native_fence *fence = native_fence_get(display, sync);
	EGLint fd = fence ? dup_ours(command, display, sync, fence) :
			    egl.DupNativeFenceFDANDROID(display, sync);
	uint64_t id;

	native_fence_put(fence);
	if (accepted(display, sync, fd != NO_FD)) {
		sync_file_identify(fd, &id);
		ordering_sync_file(command, SYNC_FENCE_EXPORT, (uintptr_t)sync,
				   id);
	}
	return fd;
}

static const char *hook_QueryString(EGLDisplay display, EGLint name)
{
	const char *text = egl.QueryString(display, name);

	if (!text || !display || name != EGL_EXTENSIONS)
		return text;
	text = native_fences_announce(text);
	if (!text)
		egl_fail(EGL_BAD_ALLOC, "eglQueryString",
			 "no memory for the list of extensions");
	return text;
}

/* Fences order work whether or not they are followed as objects. */
#define REPLACED(name)                                          \
	{                                                       \
		"egl" #name, hook_##name, (void **)&egl.name, 0 \
	}

const struct hook egl_sync_hooks[] = {
	REPLACED(CreateSync),	     REPLACED(CreateSync64KHR),
	REPLACED(CreateSyncKHR),     REPLACED(DestroySync),
	REPLACED(DestroySyncKHR),    REPLACED(ClientWaitSync),
	REPLACED(ClientWaitSyncKHR), REPLACED(WaitSync),
	REPLACED(WaitSyncKHR),	     REPLACED(GetSyncAttrib),
	REPLACED(GetSyncAttribKHR),  REPLACED(DupNativeFenceFDANDROID),
	REPLACED(QueryString),	     { 0 },
};
