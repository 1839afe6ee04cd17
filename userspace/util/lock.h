/* SPDX-License-Identifier: MIT */
/*
 * A mutex whose uncontended path is inline. Every buffer command takes one,
 * and a pthread mutex would cost more than most of those commands do.
 * It is the three-state mutex of Drepper's "Futexes Are Tricky".
 * Zeroed memory is an unlocked lock.
 */
#ifndef GEMGL_UTIL_LOCK_H
#define GEMGL_UTIL_LOCK_H

#include <stdatomic.h>
#include <stdbool.h>

#include "util/macros.h"

enum {
	LOCK_FREE,
	LOCK_HELD,
	LOCK_AWAITED /* Held, and a thread may be asleep waiting for it. */
};

struct lock {
	atomic_int state;
};

void lock_wait(struct lock *lock);
void lock_wake(struct lock *lock);

static inline bool lock_try(struct lock *lock)
{
	int expected = LOCK_FREE;

	return atomic_compare_exchange_strong_explicit(&lock->state, &expected,
						       LOCK_HELD,
						       memory_order_acquire,
						       memory_order_relaxed);
}

static inline void lock_acquire(struct lock *lock)
{
	if (unlikely(!lock_try(lock)))
		lock_wait(lock);
}

static inline void lock_release(struct lock *lock)
{
	if (unlikely(atomic_exchange_explicit(&lock->state, LOCK_FREE,
					      memory_order_release) ==
		     LOCK_AWAITED))
		lock_wake(lock);
}

#endif
