// SPDX-License-Identifier: MIT
#include "gl/buffers/shortage.h"

#include <errno.h>
#include <inttypes.h>
#include <time.h>

#include "gl/buffers/store.h"
#include "gl/buffers/use.h"
#include "gl/core/error.h"
#include "util/cancel.h"

/* Another thread's context may never finish, so the wait has an end. */
#define WAIT_STEP_NS 1000000
#define WAIT_STEPS 1000

static bool lingering_would_make_room(uint64_t size)
{
	uint64_t lingering = stores_lingering_bytes();
	struct device_counters counters;

	if (!lingering)
		return false;
	device_query(&counters);
	return size <= counters.available + lingering;
}

COLD bool shortage_wait(struct context *ctx, uint64_t size, int *step)
{
	POSTPONE_CANCELLATION;
	const struct timespec pause = { .tv_nsec = WAIT_STEP_NS };
	struct group *group = ctx->group;

	if (*step >= WAIT_STEPS)
		return false;
	if (*step) {
		lock_release(&group->lock);
		nanosleep(&pause, NULL);
		lock_acquire(&group->lock);
	} else {
		if (uses_pending(ctx))
			uses_finish(ctx);
		uses_ask_to_finish(group);
		device_flush(group->pool);
	}
	/*
	 * If waiting cannot help, the caller still tries once more: a store may
	 * have been freed between its last try and this test.
	 */
	*step = lingering_would_make_room(size) ? *step + 1 : WAIT_STEPS;
	return true;
}

COLD void shortage_report(struct context *ctx, uint64_t size, int error)
{
	struct device_counters counters;

	device_query(&counters);
	if (error == -ENOSPC && size <= counters.available)
		error_report(ctx, GL_OUT_OF_MEMORY,
			     "all %" PRIu64 " handles are in use",
			     counters.handles);
	else if (error == -ENOSPC)
		error_report(ctx, GL_OUT_OF_MEMORY,
			     "%" PRIu64 " bytes asked for, %" PRIu64
			     " of %" PRIu64 " bytes of VRAM free",
			     size, counters.available, counters.limit);
	else if (error == -E2BIG)
		error_report(
			ctx, GL_OUT_OF_MEMORY,
			"%" PRIu64
			" bytes asked for, and a store has at most %" PRIu64,
			size, counters.largest);
	else if (error == -ECANCELED)
		error_report(ctx, GL_OUT_OF_MEMORY,
			     "this allocation was chosen to fail");
	else
		error_report(ctx, GL_OUT_OF_MEMORY, "%" PRIu64 " bytes: %s",
			     size, strerror(-error));
}
