// SPDX-License-Identifier: MIT
#include "renderer/camera.h"

#include <dlfcn.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>
#include <unwind.h>

#include "util/cancel.h"

/* A thread that never runs again may hold one of Mesa's locks. */
#define PATIENCE_SECONDS 10
#define MAX_FRAMES_SEARCHED 256

struct camera {
	atomic_uint refs;
	const struct camera_ops *ops;
	void *display, *context;
	struct share_terms terms;
	atomic_bool is_retired;
};

struct errand {
	struct camera camera;
	void *share;
	void (*job)(void *data);
	void *data;
};

static _Atomic pid_t first_process; /* That had a camera. */
static atomic_bool is_stuck;

struct camera *camera_create(const struct camera_ops *ops, void *display,
			     void *context, struct share_terms terms)
{
	struct camera *camera = malloc(sizeof(*camera));

	if (!camera) {
		if (context)
			ops->destroy(display, context);
		return NULL;
	}
	if (!first_process)
		first_process = getpid();
	*camera = (struct camera){ 1, ops, display, context, terms, false };
	return camera;
}

struct camera *camera_ref(struct camera *camera)
{
	if (camera)
		camera->refs++;
	return camera;
}

void camera_retire(struct camera *camera)
{
	if (camera && !atomic_exchange(&camera->is_retired, true) &&
	    camera->context && !is_stuck)
		camera->ops->destroy(camera->display, camera->context);
}

void camera_unref(struct camera *camera)
{
	if (!camera || --camera->refs)
		return;
	camera_retire(camera);
	free(camera);
}

struct search {
	const void *library; /* Where ours is loaded. */
	unsigned int frames;
	bool has_left_library, is_nested;
};

static const void *library_of(const void *code)
{
	Dl_info info;

	return dladdr(code, &info) ? info.dli_fbase : NULL;
}

static _Unwind_Reason_Code find_signal(struct _Unwind_Context *frame,
				       void *data)
{
	struct search *search = data;
	int is_interrupted = 0;

	_Unwind_GetIPInfo(frame, &is_interrupted);
	search->is_nested = is_interrupted;
	return search->is_nested || ++search->frames == MAX_FRAMES_SEARCHED ?
		       _URC_END_OF_STACK :
		       _URC_NO_REASON;
}

static _Unwind_Reason_Code find_command(struct _Unwind_Context *frame,
					void *data)
{
	struct search *search = data;
	bool is_ours = library_of((const char *)_Unwind_GetIP(frame) - 1) ==
		       search->library;

	search->is_nested = is_ours && search->has_left_library;
	search->has_left_library |= !is_ours;
	return search->is_nested || ++search->frames == MAX_FRAMES_SEARCHED ?
		       _URC_END_OF_STACK :
		       _URC_NO_REASON;
}

bool camera_can_run_here(void)
{
	struct search search = {};

	if (is_stuck || first_process != getpid())
		return false;
	/* By itself, since dladdr() is not for a signal handler. */
	_Unwind_Backtrace(find_signal, &search);
	if (search.is_nested)
		return false;
	search = (struct search){ .library = library_of(&is_stuck) };
	_Unwind_Backtrace(find_command, &search);
	return !search.is_nested;
}

static void *run_errand(void *argument)
{
	const struct errand *errand = argument;
	const struct camera *camera = &errand->camera;
	const struct camera_ops *ops = camera->ops;
	void *context = camera->context ?:
				ops->create(camera->display, errand->share,
					    camera->terms);

	if (context && ops->make_current(camera->display, context)) {
		errand->job(errand->data);
		ops->make_current(camera->display, NULL);
	}
	if (context && !camera->context)
		ops->destroy(camera->display, context);
	return NULL;
}

bool camera_run(struct camera *camera, void *share, void (*job)(void *data),
		void *data)
{
	POSTPONE_CANCELLATION;
	struct errand *errand = camera->is_retired ? NULL :
						     malloc(sizeof(*errand));
	struct timespec deadline;
	sigset_t all, before;
	pthread_t thread;
	int error;

	if (!errand)
		return true;
	*errand = (struct errand){ *camera, share, job, data };
	/* The program's signals are for its own threads. */
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	error = pthread_create(&thread, NULL, run_errand, errand);
	clock_gettime(CLOCK_REALTIME, &deadline);
	deadline.tv_sec += PATIENCE_SECONDS;
	if (!error && pthread_timedjoin_np(thread, NULL, &deadline))
		is_stuck = true;
	else
		free(errand);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	return !is_stuck; // NOLINT(clang-analyzer-unix.Malloc): the thread has it.
}
