/* SPDX-License-Identifier: MIT */
/*
 * EGL_ANDROID_native_fence_sync on the kernel device.
 *
 * A native fence's handle is that of a plain fence of Mesa's, so Mesa checks
 * displays, contexts and handles, and keeps labels. The record here adds the
 * sync file. No kernel fence may depend on a process making progress, so one
 * for our rendering is made only when it is asked for, once that has finished.
 */
#ifndef GEMGL_GLVND_SYNC_NATIVE_FENCES_H
#define GEMGL_GLVND_SYNC_NATIVE_FENCES_H

#include <EGL/egl.h>
#include <stdatomic.h>
#include <stdbool.h>

#include "util/list.h"

struct native_fence {
	atomic_uint refs; /* Its handle, and each native_fence_get(). */
	EGLDisplay display;
	EGLSync sync;
	struct list link; /* Among all that have a handle. */
	bool imported; /* It stands for @fd alone, and for no rendering here. */
	atomic_int
		fd; /* -1 until there is one. Closed with the last reference. */
};

/* Otherwise the extension is Mesa's to offer or not. */
bool native_fences_are_ours(void);
/* Mesa's list with ours added if need be. It lasts. NULL without memory. */
const char *native_fences_announce(const char *extensions);

/*
 * Makes @sync a native fence, which takes over @fd unless that is -1. False
 * without memory; @fd is then still the caller's.
 */
bool native_fence_add(EGLDisplay display, EGLSync sync, int fd);
/* These come before Mesa destroys the handles, which it may then reuse. */
void native_fence_remove(EGLDisplay display, EGLSync sync);
void native_fences_remove_display(EGLDisplay display);

/* A reference, or NULL for any other handle. native_fence_put() drops it. */
struct native_fence *native_fence_get(EGLDisplay display, EGLSync sync);
void native_fence_put(struct native_fence *fence);

/* A new descriptor, or -errno. The fence's rendering must have finished. */
int native_fence_dup(struct native_fence *fence);

#endif
