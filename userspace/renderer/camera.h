/* SPDX-License-Identifier: MIT */
/*
 * A camera is a hidden context of desktop OpenGL in one of the program's share
 * groups, which reads textures for the checker. It is current only on a thread of
 * its own, so the program's contexts keep their state and their errors, and need
 * not be current.
 */
#ifndef GEMGL_RENDERER_CAMERA_H
#define GEMGL_RENDERER_CAMERA_H

#include <stdbool.h>

/* What contexts that share must agree in, as the window system spells it. */
struct share_terms {
	int reset_strategy, no_error;
};

/* EGL's or GLX's. */
struct camera_ops {
	/* Runs on the camera's thread. NULL if its context is made beforehand. */
	void *(*create)(void *display, void *share, struct share_terms terms);
	/* A NULL @context releases the thread's. */
	bool (*make_current)(void *display, void *context);
	void (*destroy)(void *display, void *context);
};

struct camera;

/* Takes @context, which is NULL if @ops create one. NULL without memory. */
struct camera *camera_create(const struct camera_ops *ops, void *display,
			     void *context, struct share_terms terms);
/* These accept NULL. */
struct camera *camera_ref(struct camera *camera);
void camera_unref(struct camera *camera);
/* Its display is about to end. It fails from now on. */
void camera_retire(struct camera *camera);

/*
 * False in a signal handler and in a callback from GL, where this thread may hold
 * what a camera needs, and in a forked child, which lacks Mesa's threads.
 */
bool camera_can_run_here(void);

/*
 * Runs @job in the share group of the context @share. False if it has not ended
 * in time: @data is then the job's for good, and no camera runs again.
 */
bool camera_run(struct camera *camera, void *share, void (*job)(void *data),
		void *data);

#endif
