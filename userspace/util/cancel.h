/* SPDX-License-Identifier: MIT */
/*
 * open(), close(), nanosleep() and the like act on a pending pthread_cancel().
 * A program does not expect that of a GL command, and the thread would end with
 * our locks held.
 */
#ifndef GEMGL_UTIL_CANCEL_H
#define GEMGL_UTIL_CANCEL_H

#include <pthread.h>

static inline int cancel_disable(void)
{
	int state;

	pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &state);
	return state;
}

static inline void cancel_restore(const int *state)
{
	pthread_setcancelstate(*state, NULL);
}

/* A declaration. Cancellation waits until the end of its block. */
#define POSTPONE_CANCELLATION                                      \
	const int cancel_state                                     \
		__attribute__((cleanup(cancel_restore), unused)) = \
			cancel_disable()

#endif
