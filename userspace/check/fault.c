// SPDX-License-Identifier: MIT
#include "check/fault.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <ucontext.h>
#include <unistd.h>

#include "check/crash.h"
#include "check/interpose.h"
#include "check/maps/maps.h"
#include "check/record/ledger.h"
#include "check/stack/registers.h"
#include "check/stack/stack.h"

DEFINE_NEXT(sigaction)
DEFINE_NEXT(signal)
DEFINE_NEXT(__sysv_signal)

/* The child of a vfork() shares our memory, but has handlers of its own. */
static _Atomic pid_t catching;

/* For the main thread, so that running out of stack can be shown too. */
#define SIGNAL_STACK_SIZE (256 << 10)

/*
 * The signals of a crash, and what the program believes is installed for each.
 * A handler cannot wait for a lock, so a writer fills the next slot and then
 * publishes it.
 */
static struct caught_signal {
	int number;
	_Atomic unsigned int written, current;
	struct sigaction actions[8];
} signals[] = { { .number = SIGSEGV }, { .number = SIGBUS },
		{ .number = SIGILL },  { .number = SIGFPE },
		{ .number = SIGTRAP }, { .number = SIGABRT } };

static struct caught_signal *find_caught(int number)
{
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		if (signals[i].number == number)
			return &signals[i];
	return NULL;
}

static const struct sigaction *program_action(int number)
{
	const struct caught_signal *caught = find_caught(number);

	return &caught->actions[caught->current];
}

static void on_fault(int number, siginfo_t *info, void *context)
{
	static const struct sigaction by_default = { .sa_handler = SIG_DFL };
	struct sigaction action = *program_action(number);
	bool was_sent = info->si_code <= 0, is_ours = catching == getpid();

	if (!was_sent)
		stack_abandon_walk();
	if (number == SIGSEGV && !was_sent && ledger_is_open() &&
	    ledger_enter()) {
		maps_check_fault(info->si_addr, registers_touch(context));
		ledger_leave();
	}

	if (action.sa_handler == SIG_DFL) {
		if (is_ours)
			crash_is_certain(number, context);
		/* A fault comes again on return, so a core file is true. */
		next_sigaction()(number, &by_default, NULL);
		if (was_sent || number == SIGTRAP)
			raise(number);
		return;
	}
	if (action.sa_flags & SA_RESETHAND)
		sigaction(number, &by_default, NULL);
	if (is_ours)
		crash_is_possible(number, context);
	if (action.sa_flags & SA_SIGINFO)
		action.sa_sigaction(number, info, context);
	else
		action.sa_handler(number);
	crash_was_handled();
}

/* An ignored signal is left so: a handler would not outlast an exec. */
static void step_in_front(struct caught_signal *caught)
{
	struct sigaction action;
	int error = errno;

	if (!next_sigaction()(caught->number, NULL, &action) &&
	    action.sa_sigaction != on_fault && action.sa_handler != SIG_IGN) {
		unsigned int slot =
			++caught->written % ARRAY_SIZE(caught->actions);

		caught->actions[slot] = action;
		caught->current = slot;
		/* The mask and the choice of stack stay those of its handler. */
		if (action.sa_handler == SIG_DFL)
			action.sa_flags |= SA_ONSTACK;
		action.sa_sigaction = on_fault;
		action.sa_flags = (int)(action.sa_flags & ~SA_RESETHAND) |
				  SA_SIGINFO;
		next_sigaction()(caught->number, &action, NULL);
	}
	errno = error;
}

static void offer_signal_stack(void)
{
	stack_t stack;

	if (sigaltstack(NULL, &stack) || !(stack.ss_flags & SS_DISABLE))
		return;
	stack = (stack_t){ .ss_sp = pages_alloc(SIGNAL_STACK_SIZE),
			   .ss_size = SIGNAL_STACK_SIZE };
	if (stack.ss_sp)
		sigaltstack(&stack, NULL);
}

void fault_catch(void)
{
	catching = getpid();
	offer_signal_stack();
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		step_in_front(&signals[i]);
}

static void action_changed(int number)
{
	struct caught_signal *caught = find_caught(number);

	if (caught && catching && catching == getpid())
		step_in_front(caught);
}

PUBLIC int sigaction(int number, const struct sigaction *action,
		     struct sigaction *old)
{
	int result = next_sigaction()(number, action, old);

	if (!result && old && old->sa_sigaction == on_fault)
		*old = *program_action(number);
	action_changed(number);
	return result;
}

static sighandler_t handler_changed(int number, sighandler_t old)
{
	if ((void *)old == (void *)on_fault)
		old = program_action(number)->sa_handler;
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
