// SPDX-License-Identifier: MIT
#include "util/lock.h"

#include <errno.h>
#include <linux/futex.h>
#include <linux/time_types.h>
#include <sys/syscall.h>
#include <unistd.h>

COLD void lock_wait(struct lock *lock)
{
	const struct __kernel_old_timespec patience = { .tv_nsec = 1000000 };
	int saved_errno = errno;

	while (atomic_exchange_explicit(&lock->state, LOCK_AWAITED,
					memory_order_acquire) != LOCK_FREE)
		syscall(SYS_futex, &lock->state, FUTEX_WAIT_PRIVATE,
			LOCK_AWAITED, &patience);
	errno = saved_errno;
}

COLD void lock_wake(struct lock *lock)
{
	syscall(SYS_futex, &lock->state, FUTEX_WAKE_PRIVATE, 1);
}
