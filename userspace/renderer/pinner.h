/* SPDX-License-Identifier: MIT */
/*
 * OpenGL ES 1 has no target for pinned memory, but draws from a buffer that
 * another context pinned. So each such context has a pinner: a hidden ES 3
 * context in its share group. That is made current on a thread of its own for
 * each job, which leaves the program's context unflushed and in place.
 */
#ifndef GEMGL_RENDERER_PINNER_H
#define GEMGL_RENDERER_PINNER_H

#include <stdbool.h>

/* EGL's or GLX's. */
struct pinner_ops {
	/* A NULL @context releases the thread's. */
	bool (*make_current)(void *display, void *context);
	void (*destroy)(void *display, void *context);
};

struct pinner;

/* That of this thread's context, or NULL if it needs none. */
extern __thread struct pinner *current_pinner
	__attribute__((tls_model("initial-exec"), visibility("hidden")));

/* Takes @context, even if it fails. NULL without a context or memory. */
struct pinner *pinner_create(const struct pinner_ops *ops, void *display,
			     void *context);
void pinner_destroy(struct pinner *pinner);
/* @display is about to end. Its pinners fail from now on. */
void pinners_leave_display(const void *display);
/* The job's result, or false if it could not be run. */
bool pinner_run(struct pinner *pinner, bool (*job)(void *data), void *data);

#endif
