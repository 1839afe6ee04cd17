// SPDX-License-Identifier: MIT
/*
 * The checker's life in a process. `gemgl run` preloads it, and the library
 * attaches to it. Each event takes the ledger's lock here and nowhere else.
 */
#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "check/crash.h"
#include "check/dispatch.h"
#include "check/fault.h"
#include "check/interpose.h"
#include "check/maps/alias.h"
#include "check/maps/maps.h"
#include "check/objects/history.h"
#include "check/objects/objects.h"
#include "check/objects/usage.h"
#include "check/record/findings.h"
#include "check/record/ledger.h"
#include "check/stack/stack.h"

DEFINE_NEXT(_exit)

static const struct observer_services *library;
static bool sees_no_context;

static bool enter_check(void)
{
	if (!session || !session->check || !ledger_enter())
		return false;
	/* If there was a fault, the program has survived it. */
	ledger->flags &= ~(LEDGER_FAULTED | LEDGER_ABORTING);
	ledger->flags |= LEDGER_USED_GL;
	if (!sees_no_context)
		ledger->flags |= LEDGER_BLIND;
	return true;
}

#define CHECKED(call)                   \
	do {                            \
		if (enter_check()) {    \
			call;           \
			ledger_leave(); \
		}                       \
	} while (0)

static void note_buffer(enum observed_event event,
			const struct observed *buffer)
{
	if (event == OBSERVED_RESIZED || event == OBSERVED_DESTROYED)
		alias_store_changed(buffer->object);
	buffers_event(event, buffer);
}

static void on_buffer(enum observed_event event, const struct observed *buffer)
{
	CHECKED(note_buffer(event, buffer));
}

static void on_stray_delete(const struct observed *name, uint32_t live_as)
{
	CHECKED(buffers_stray_delete(name->scope, name->name, live_as));
}

static void *on_map(const struct observed *buffer, void *store, uint64_t offset,
		    uint64_t length, bool shared)
{
	void *pointer = (char *)store + offset;

	if (enter_check()) {
		pointer = maps_open(buffer, store, offset, length, shared);
		ledger_leave();
	}
	return pointer;
}

static void on_unmap(const struct observed *buffer, void *pointer,
		     const char *command)
{
	CHECKED(maps_close(buffer, pointer, command));
}

static void on_held(const struct observed *buffer, const char *text,
		    const void *holder)
{
	CHECKED(buffers_held(buffer, text));
}

static void on_group_ending(const void *group)
{
	if (ledger_is_open())
		CHECKED(buffers_group_ending(group));
}

static void on_no_context(const char *command)
{
	CHECKED(findings_add(&(struct occurrence){
		.kind = FINDING_NO_CONTEXT,
		.command = command,
		.stacks[STACK_AT] = stack_of_call(),
	}));
}

/* Counts an allocation at its stack. True if that is the stack to fail. */
static bool note_allocation(const struct observed *observed, uint64_t size,
			    uint64_t ordinal)
{
	struct ledger_stack *stack = ledger_at(stack_of_call());
	struct ledger_buffer *buffer = buffers_find(observed);

	if (!stack)
		return false;
	if (buffer)
		buffer->allocated = stack->head.ref;
	if (!stack->allocations++) {
		stack->first_ordinal = ordinal;
		stack->first_size = size;
	}
	return stack->hash == session->fail_stack;
}

static bool may_allocate(const struct observed *buffer, uint64_t size)
{
	uint64_t ordinal;
	bool fail;

	if (!session)
		return true;
	ordinal = ++session->allocations;
	fail = ordinal == session->fail_ordinal;
	CHECKED(fail |= note_allocation(buffer, size, ordinal));
	if (!fail || atomic_exchange(&session->failed, true))
		return true;

	if (ledger_enter()) {
		ledger->flags |= LEDGER_USED_GL | LEDGER_INJECTED;
		findings_add(&(struct occurrence){
			.kind = FINDING_FAILED_ALLOCATION,
			.name = buffer->name,
			.size = size,
			.label = buffer->label,
			.stacks[STACK_AT] = stack_of_call(),
		});
		ledger_leave();
	}
	return false;
}

static bool may_map(const struct observed *buffer, uint64_t length)
{
	return true;
}

static void on_frame(uint64_t surface)
{
}

/* What the parent made is the parent's to delete. */
static void start_afresh_in_child(void)
{
	maps_forget();
	buffers_forget();
	history_forget();
	findings_forget();
	stack_forget();
	ledger_forget();
	fault_watch();
}

static void start_once(void)
{
	int error = errno;

	session_join();
	if (session) {
		stack_hide_module(NULL);
		pthread_atfork(ledger_before_fork, ledger_after_fork,
			       start_afresh_in_child);
		fault_watch();
		sees_no_context = session->check &&
				  dispatch_watch(on_no_context);
	}
	errno = error;
}

/* A library that the program links may use GL before this is its turn. */
__attribute__((constructor)) static void start(void)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	pthread_once(&once, start_once);
}

/*
 * Notes what can only be learned from inside. Nothing is final yet: a later
 * destructor's deletes still reach the ledger.
 */
__attribute__((destructor)) static void finish(void)
{
	bool any_held;

	crash_check_exit();
	if (!ledger_is_open() || !ledger_enter())
		return;
	ledger->flags &= ~LEDGER_ABORTING;
	ledger->flags |= LEDGER_EXITED;
	usage_tick();
	maps_check_canaries();
	any_held = buffers_any_held();
	ledger_leave();
	if (any_held)
		library->report_held();
}

PUBLIC void _exit(int status)
{
	finish();
	next__exit()(status);
	__builtin_unreachable();
}

PUBLIC void _Exit(int status)
{
	_exit(status);
}

/* For an ASan program whose parent replaced the ASAN_OPTIONS that we set. */
PUBLIC const char *__asan_default_options(void);
__attribute__((no_sanitize_address)) const char *__asan_default_options(void)
{
	return "verify_asan_link_order=0";
}

PUBLIC const struct observer *
gemgl_observer_attach(const struct observer_services *services)
{
	static const struct observer observer = {
		.object = on_buffer,
		.stray_delete = on_stray_delete,
		.may_allocate = may_allocate,
		.may_map = may_map,
		.map = on_map,
		.unmap = on_unmap,
		.held = on_held,
		.scope_ending = on_group_ending,
		.no_context = on_no_context,
		.frame = on_frame,
	};

	start();
	library = services;
	stack_hide_module((const void *)services->report_held);
	return &observer;
}
