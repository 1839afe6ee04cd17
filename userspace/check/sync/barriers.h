/* SPDX-License-Identifier: MIT */
/*
 * Finds uses of what a shader wrote that lack their glMemoryBarrier() bit.
 *
 * GL tells only which buffers a shader could write, so they are compared before
 * and after it runs.
 */
#ifndef GEMGL_CHECK_SYNC_BARRIERS_H
#define GEMGL_CHECK_SYNC_BARRIERS_H

#include "check/journal/footprint.h"

static inline bool is_shader_write(const struct access *access)
{
	return access->flags & ACCESS_WRITE &&
	       BIT(access->route) &
		       (BIT(ROUTE_STORAGE_BLOCK) | BIT(ROUTE_ATOMIC_COUNTERS) |
			BIT(ROUTE_IMAGE_UNIT));
}

/* A counter can be changed in no other way than atomically. */
static inline enum use shader_use_of(enum access_route route,
				     unsigned int flags)
{
	return flags & ACCESS_ATOMIC || route == ROUTE_ATOMIC_COUNTERS ?
		       USE_ATOMIC_WRITE :
		       USE_SHADER_WRITE;
}

/* For an access to an object that a shader has written. @also are bits that do too. */
void barriers_check(const struct access *access, uint32_t also);

/* For a shader's write to a buffer: copies the range, until the outcome. */
void barriers_expect_outcome(const struct access *access, struct footprint all);
/* The last operation of the step's queue has run. */
void barriers_judge_outcome(void);

/* For the child of a fork(). */
void barriers_forget(void);

#endif
