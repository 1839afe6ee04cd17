// SPDX-License-Identifier: MIT
#include "check/crash.h"

#include <signal.h>
#include <time.h>

#include "check/record/ledger.h"
#include "check/stack/stack.h"

#define RECORDING_SECONDS 10

/* The signal that the program's handler got. Stale after a longjmp(). */
static _Thread_local int handled __attribute__((tls_model("initial-exec")));

/* A call through a bad pointer has no frame to unwind. Its caller has. */
static ledger_ref stack_from(ucontext_t *context, unsigned int *handlers)
{
#ifdef __x86_64__
	greg_t *registers = context->uc_mcontext.gregs;
	greg_t target = registers[REG_RIP];
	const int page_fault = 14;

	if (registers[REG_TRAPNO] == page_fault &&
	    registers[REG_CR2] == target) {
		ledger_ref stack;

		registers[REG_RIP] = *(const greg_t *)registers[REG_RSP] - 1;
		registers[REG_RSP] += sizeof(greg_t);
		stack = stack_of_crash(handlers);
		registers[REG_RSP] -= sizeof(greg_t);
		registers[REG_RIP] = target;
		return stack;
	}
#endif
	return stack_of_crash(handlers);
}

static void record(int number, ucontext_t *context, uint32_t flag)
{
	unsigned int handlers;

	if (!ledger_enter())
		return;
	/* Of several threads, the first to crash is the cause. */
	if (!(ledger->flags & LEDGER_CRASHED)) {
		ledger->flags |= flag;
		ledger->crash_signal = number;
		ledger->crash_stack = stack_from(context, &handlers);
		if (handlers > 1 && handled)
			ledger->crash_signal = handled;
	}
	ledger_leave();
}

void crash_is_certain(int number, ucontext_t *context)
{
	const struct itimerspec soon = { .it_value.tv_sec = RECORDING_SECONDS };
	struct sigevent end = { .sigev_notify = SIGEV_SIGNAL,
				.sigev_signo = SIGKILL };
	timer_t timer;

	/* The unwinder may wait for a lock that the crash left taken. */
	bool armed = !timer_create(CLOCK_MONOTONIC, &end, &timer);

	if (armed)
		timer_settime(timer, 0, &soon, NULL);
	record(number, context, LEDGER_CRASHED);
	if (armed)
		timer_delete(timer);
}

void crash_is_possible(int number, ucontext_t *context)
{
	/* If the handler returns, abort() goes on in a way that we cannot see. */
	if (number == SIGABRT)
		record(number, context, LEDGER_ABORTING);
	handled = number;
}

void crash_was_handled(void)
{
	handled = 0;
}

void crash_check_exit(void)
{
	unsigned int handlers;
	ledger_ref stack;

	if (!handled || !ledger_enter())
		return;
	stack = stack_of_crash(&handlers);
	if (handlers && !(ledger->flags & LEDGER_CRASHED)) {
		ledger->flags |= LEDGER_CRASHED;
		ledger->crash_signal = handled;
		ledger->crash_stack = stack;
	}
	ledger_leave();
}
