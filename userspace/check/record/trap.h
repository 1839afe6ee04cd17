/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CHECK_RECORD_TRAP_H
#define GEMGL_CHECK_RECORD_TRAP_H

#include <signal.h>
#include <stddef.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Room for the kernel's struct sigaction. All zero is the default action. */
struct kernel_action {
	unsigned long words[8];
};

/* Past the C library, as the checker and the sanitizers stand in front of that. */
static inline void swap_action(const struct kernel_action *action,
			       struct kernel_action *old)
{
	syscall(SYS_rt_sigaction, SIGTRAP, action, old, _NSIG / 8);
}

/*
 * Stops this thread in the debugger, and returns when that continues. With no
 * debugger the process ends by SIGTRAP, whatever it has done about that signal.
 * Signal-safe, but for one thread at a time.
 */
static inline void trap_in_debugger(void)
{
	struct kernel_action saved = {};
	sigset_t trap, mask;

	sigemptyset(&trap);
	sigaddset(&trap, SIGTRAP);
	swap_action(&(struct kernel_action){}, &saved);
	pthread_sigmask(SIG_UNBLOCK, &trap, &mask);
	raise(SIGTRAP);
	pthread_sigmask(SIG_SETMASK, &mask, NULL);
	swap_action(&saved, NULL);
}

#endif
