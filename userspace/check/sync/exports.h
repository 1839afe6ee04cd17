/* SPDX-License-Identifier: MIT */
/*
 * Fences that the program has taken out of EGL as sync files. It can wait for
 * one where no hook sees it: by poll(), through the display, or by word from
 * another process. Such a wait is neither assumed nor ruled out.
 */
#ifndef GEMGL_CHECK_SYNC_EXPORTS_H
#define GEMGL_CHECK_SYNC_EXPORTS_H

#include "check/journal/queues.h"

struct export
{
	uint64_t id; /* Of the sync file, or 0 if it cannot be known again. */
	uint32_t descriptors; /* Those that have not come back to EGL. */
	struct call made;
	struct clock clock;
};

/* The program has got one more descriptor for the fence of @clock. */
void exports_add(uint64_t id, const struct call *made,
		 const struct clock *clock);
/* NULL if the sync file is not known. */
struct export *exports_find(uint64_t id);

/*
 * For a race that is about to be reported: may an unseen wait have finished the
 * work that @queue had at @time? If so, the report gets a note in its place.
 */
bool exports_excuse(const struct queue *queue, uint64_t time);

/* For the child of a fork(). */
void exports_forget(void);

#endif
