// SPDX-License-Identifier: MIT
#include "check/fault.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <ucontext.h>
#include <unistd.h>

#include "check/interpose.h"
#include "check/ledger.h"
#include "check/maps.h"

DEFINE_NEXT(sigaction)
DEFINE_NEXT(signal)
DEFINE_NEXT(__sysv_signal)

/* The child of a vfork() shares our memory, but has handlers of its own. */
static _Atomic pid_t watching;

/*
 * What the program believes is installed. A handler cannot wait for a lock, so
 * a writer fills the next slot and then publishes it.
 */
static struct sigaction actions[8];
static _Atomic unsigned int actions_written;
static const struct sigaction *_Atomic program_action = actions;

static enum access access_of(const ucontext_t *context)
{
#if defined(__x86_64__) || defined(__i386__)
	const int page_fault_write = 1 << 1;

	return context->uc_mcontext.gregs[REG_ERR] & page_fault_write ?
		       ACCESS_WRITE :
		       ACCESS_READ;
#else
	return ACCESS_UNKNOWN;
#endif
}

static void on_fault(int number, siginfo_t *info, void *context)
{
	static const struct sigaction by_default = { .sa_handler = SIG_DFL };
	struct sigaction action = *program_action;
	bool was_sent = info->si_code <= 0;

	if (!was_sent && ledger_is_open() && ledger_enter()) {
		maps_check_fault(info->si_addr, access_of(context));
		ledger_leave();
	}

	if (action.sa_handler == SIG_IGN && was_sent)
		return;
	if (action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN) {
		/* A fault comes again on return, so a core file is true. */
		next_sigaction()(number, &by_default, NULL);
		if (was_sent)
			raise(number);
		return;
	}
	if (action.sa_flags & SA_RESETHAND)
		sigaction(number, &by_default, NULL);
	if (action.sa_flags & SA_SIGINFO)
		action.sa_sigaction(number, info, context);
	else
		action.sa_handler(number);
}

static void step_in_front(void)
{
	struct sigaction action, *slot;
	int error = errno;

	if (!next_sigaction()(SIGSEGV, NULL, &action) &&
	    action.sa_sigaction != on_fault) {
		slot = &actions[++actions_written % ARRAY_SIZE(actions)];
		*slot = action;
		program_action = slot;
		/* The mask and the choice of stack stay the program's. */
		action.sa_sigaction = on_fault;
		action.sa_flags = (int)(action.sa_flags & ~SA_RESETHAND) |
				  SA_SIGINFO;
		next_sigaction()(SIGSEGV, &action, NULL);
	}
	errno = error;
}

void fault_watch(void)
{
	if (watching)
		return;
	watching = getpid();
	step_in_front();
}

void fault_forget(void)
{
	struct sigaction action;

	watching = 0;
	if (!next_sigaction()(SIGSEGV, NULL, &action) &&
	    action.sa_sigaction == on_fault)
		next_sigaction()(SIGSEGV, program_action, NULL);
}

static void action_changed(int number)
{
	if (number == SIGSEGV && watching && watching == getpid())
		step_in_front();
}

PUBLIC int sigaction(int number, const struct sigaction *action,
		     struct sigaction *old)
{
	int result = next_sigaction()(number, action, old);

	if (!result && old && old->sa_sigaction == on_fault)
		*old = *program_action;
	action_changed(number);
	return result;
}

static sighandler_t handler_changed(int number, sighandler_t old)
{
	if ((void *)old == (void *)on_fault)
		old = program_action->sa_handler;
	action_changed(number);
	return old;
}

PUBLIC sighandler_t signal(int number, sighandler_t handler)
{
	return handler_changed(number, next_signal()(number, handler));
}

/* What signal() becomes in a program compiled as strict ISO C. */
PUBLIC sighandler_t __sysv_signal(int number, sighandler_t handler)
{
	return handler_changed(number, next___sysv_signal()(number, handler));
}
