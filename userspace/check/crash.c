// SPDX-License-Identifier: MIT
#include "check/crash.h"

#include <signal.h>
#include <string.h>
#include <time.h>

#include "check/bypass.h"
#include "check/calls/call.h"
#include "check/calls/commands.h"
#include "check/calls/transfer.h"
#include "check/record/ledger.h"
#include "check/record/spans.h"
#include "check/stack/machine.h"
#include "check/stack/registers.h"
#include "check/stack/stack.h"

#define RECORDING_SECONDS 10

/* The signal that the program's handler got. Stale after a longjmp(). */
static _Thread_local int handled __attribute__((tls_model("initial-exec")));
/* The GL command that it interrupted, which the handler is no part of. */
static _Thread_local struct interrupted {
	struct call call;
	ledger_ref stack;
} suspended __attribute__((tls_model("initial-exec")));

static const struct observer_services *library;

void crash_set_library(const struct observer_services *services)
{
	library = services;
}

/* The stack as if the signal had come in the call that returns to @caller. */
static ledger_ref stack_of_caller(ucontext_t *context, struct position caller,
				  unsigned int *handlers)
{
	ledger_ref stack;

	caller.code--;
	if (!registers_swap(context, &caller))
		return 0;
	stack = stack_of_crash(handlers);
	registers_swap(context, &caller);
	return stack;
}

/* A call through a bad pointer has no frame to unwind. Its caller has. */
static ledger_ref stack_from(ucontext_t *context, unsigned int *handlers)
{
	struct position caller;

	if (registers_find_bad_call(context, &caller))
		return stack_of_caller(context, caller, handlers);
	return stack_of_crash(handlers);
}

/* It starts from the wrapper's frame: llvmpipe's shaders cannot be unwound. */
static struct interrupted interrupted_call(ucontext_t *context)
{
	struct interrupted found = { this_call, 0 };
	const uintptr_t *frame = found.call.frame;
	unsigned int handlers;

	if (frame)
		found.stack = stack_of_caller(
			context,
			(struct position){ code_address(frame[1]),
					   found.call.callers_stack, frame[0] },
			&handlers);
	return found;
}

static void record_call(struct interrupted interrupted)
{
	struct crashed_call *record = &ledger->crashed_call;
	const struct operation *operation;
	const char *command;

	ledger_free(record->command);
	*record = (struct crashed_call){ .span = spans_use(spans_current()) };
	if (!interrupted.call.frame)
		return;
	command = command_name(interrupted.call.command);
	record->stack = interrupted.stack;
	record->command = ledger_add_text(command);
	operation = library->last_operation();
	if (operation && operation->command &&
	    !strcmp(operation->command, command))
		record->transfer = transfer_describe(operation);
}

static void record(int number, ucontext_t *context, uint32_t flag)
{
	unsigned int handlers = 0;

	if (!ledger_enter())
		return;
	/* Of several threads, the first to crash is the cause. */
	if (!(ledger->flags & LEDGER_CRASHED)) {
		ledger->flags |= flag;
		ledger->crash_signal = number;
		ledger->crash_stack = stack_from(context, &handlers);
		if (handlers > 1 && handled) {
			ledger->crash_signal = handled;
			record_call(suspended);
		} else {
			record_call(interrupted_call(context));
		}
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
	bypass_finish();
	if (armed)
		timer_delete(timer);
}

void crash_is_possible(int number, ucontext_t *context)
{
	/* If the handler returns, abort() goes on in a way that we cannot see. */
	if (number == SIGABRT)
		record(number, context, LEDGER_ABORTING);
	handled = number;
	suspended = (struct interrupted){ this_call, 0 };
	if (this_call.frame && ledger_enter()) {
		suspended = interrupted_call(context);
		ledger_leave();
	}
	this_call.frame = NULL;
}

void crash_was_handled(void)
{
	handled = 0;
	this_call.frame = suspended.call.frame;
	this_call.callers_stack = suspended.call.callers_stack;
	this_call.command = suspended.call.command;
	suspended.call.frame = NULL;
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
		record_call(suspended);
	}
	ledger_leave();
}
