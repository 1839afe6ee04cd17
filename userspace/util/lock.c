// SPDX-License-Identifier: MIT
#include "util/lock.h"

#include <errno.h>
#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>

/*
 * A thread that has slept cannot know whether others still do, so it takes the
 * lock as LOCK_AWAITED. At worst its release makes one needless system call.
 */
COLD void lock_wait(struct lock *lock)
{
	int saved_errno = errno;

	while (atomic_exchange_explicit(&lock->state, LOCK_AWAITED,
					memory_order_acquire) != LOCK_FREE)
		syscall(SYS_futex, &lock->state, FUTEX_WAIT_PRIVATE,
			LOCK_AWAITED, NULL);
	errno = saved_errno;
}

COLD void lock_wake(struct lock *lock)
{
	syscall(SYS_futex, &lock->state, FUTEX_WAKE_PRIVATE, 1);
}
