/* SPDX-License-Identifier: MIT */
/* Fences, flushes and the waits that finish work. */
#ifndef GEMGL_CHECK_SYNC_FENCES_H
#define GEMGL_CHECK_SYNC_FENCES_H

#include "gl/sync_event.h"

/* Each is for the step, which needs a queue unless it waits in the client or exports. */
void fences_add(const struct sync_event *event);
void fences_client_wait(const struct sync_event *event);
void fences_server_wait(const struct sync_event *event);
void fences_export(const struct sync_event *event);
void fences_import(const struct sync_event *event);

enum flush {
	FLUSH_ASKED, /* By glFlush(). */
	FLUSH_IMPLIED, /* By a swap or a wait. */
	FLUSH_AT_RELEASE,
};

void fences_flush(enum flush how);
/* The step has waited for its own queue's work up to @time. */
void fences_finish(uint64_t time);

/* For the child of a fork(). */
void fences_forget(void);

#endif
