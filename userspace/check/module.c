// SPDX-License-Identifier: MIT
/*
 * The checker's life in a process. `gemgl run` preloads it, and the library
 * attaches to it. Events take the ledger's lock here.
 */
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

#include "check/bypass.h"
#include "check/calls/errors.h"
#include "check/calls/foreign.h"
#include "check/calls/no_context.h"
#include "check/contents/contents.h"
#include "check/crash.h"
#include "check/dispatch.h"
#include "check/draws/draws.h"
#include "check/failure.h"
#include "check/fault.h"
#include "check/interpose.h"
#include "check/maps/alias.h"
#include "check/maps/maps.h"
#include "check/maps/strays.h"
#include "check/objects/index.h"
#include "check/objects/misuse.h"
#include "check/objects/objects.h"
#include "check/objects/remains.h"
#include "check/objects/thumbnails.h"
#include "check/objects/usage.h"
#include "check/poison/origins.h"
#include "check/poison/outputs.h"
#include "check/record/findings.h"
#include "check/record/ledger.h"
#include "check/record/spans.h"
#include "check/record/tally.h"
#include "check/span_calls.h"
#include "check/stack/modules.h"
#include "check/stack/python.h"
#include "check/stack/stack.h"
#include "check/stack/trail.h"
#include "check/sync/sync.h"
#include "util/cancel.h"

DEFINE_NEXT(exit)
DEFINE_NEXT(_exit)

static const struct observer_services *library;
static bool sees_no_context, checks_sync;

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

/* The library may follow more kinds than are checked; buffers it always does. */
static bool is_checked(enum kind kind)
{
	return session && session->settings.kinds & BIT(kind);
}

static void on_object(enum observed_event event, const struct observed *object)
{
	if (!is_checked(object->kind) || !enter_check())
		return;
	if (object->kind == KIND_BUFFER &&
	    (event == OBSERVED_RESIZED || event == OBSERVED_DESTROYED))
		alias_store_changed(object->object);
	objects_event(event, object, library->current_context());
	foreign_event(event, object);
	contents_note_object(event, object);
	if (checks_sync)
		sync_object(event, object);
	ledger_leave();
}

static void on_stray_delete(const struct observed *name, uint32_t live_as)
{
	if (is_checked(name->kind))
		CHECKED(misuse_stray_delete(name, live_as,
					    library->current_context()));
}

static void *on_map(const struct observed *buffer, void *store, uint64_t offset,
		    uint64_t length, bool shared, bool padded)
{
	void *pointer = (char *)store + offset;

	if (is_checked(KIND_BUFFER) && enter_check()) {
		pointer = maps_open(buffer, store, offset, length, shared,
				    padded);
		ledger_leave();
	}
	return pointer;
}

static void on_unmap(const struct observed *buffer, void *pointer,
		     const char *command)
{
	if (!enter_check())
		return;
	if (checks_sync)
		sync_map_ending(buffer, command, library->current_context());
	maps_close(buffer, pointer, command);
	ledger_leave();
}

static void on_held(const struct observed *object, const char *text,
		    const void *holder)
{
	CHECKED(remains_held(object, text, holder));
}

static void on_scope_ending(const void *scope)
{
	if (!ledger_is_open() || !enter_check())
		return;
	if (checks_sync)
		sync_scope_ending(scope);
	remains_scope_ending(scope);
	ledger_leave();
}

static void on_no_context(enum kind kind, const char *command)
{
	if (is_checked(kind))
		CHECKED(no_context_add(kind, command));
	else if (findings_wanted(FINDING_NO_CONTEXT))
		CHECKED(no_context_add(NO_OBJECT, command));
}

static void on_no_context_for_buffer(const char *command)
{
	on_no_context(KIND_BUFFER, command);
}

static void on_made_current(const void *context, bool no_error)
{
	/* A process that has used nothing of what is checked gets no ledger. */
	if (context)
		no_context_forget_release();
	else if (findings_wanted(FINDING_NO_CONTEXT) || ledger_is_open())
		CHECKED(no_context_note_release());
	if (no_error && findings_wanted(FINDING_GL_ERROR))
		CHECKED(findings_note(
			"a context was made without error checking, so gl-error misses most of its errors"));
}

static void on_error(const struct observed_error *error)
{
	CHECKED(errors_add(error));
}

static bool may_allocate(const struct observed *object, uint64_t size)
{
	return !is_checked(object->kind) ||
	       !failure_is_due(object, size, false);
}

static void on_refused(const struct observed *object, uint64_t size)
{
	if (is_checked(object->kind) && findings_wanted(FINDING_REFUSED))
		CHECKED(failure_note_refusal(object, size));
}

static bool may_map(const struct observed *buffer, uint64_t length)
{
	return !is_checked(KIND_BUFFER) || !session->settings.maps_can_fail ||
	       !failure_is_due(buffer, length, true);
}

static void on_frame(uint64_t surface)
{
	if (session && session->settings.growth)
		CHECKED(objects_frame(surface, library->current_context()));
}

static void on_operation(const struct operation *operation)
{
	if (!enter_check())
		return;
	usage_operation(operation);
	strays_note_operation(operation);
	draws_check(operation);
	if (checks_sync)
		sync_operation(operation);
	ledger_leave();
}

static void on_sync(const struct sync_event *event)
{
	if ((!checks_sync && event->type != SYNC_MAP) || !enter_check())
		return;
	if (event->type == SYNC_MAP) {
		maps_note_range(event->buffer);
		contents_note_map(event->buffer);
	}
	if (checks_sync)
		sync_event(event);
	ledger_leave();
}

static enum fill choose_fill(const struct observed *object, const char *command)
{
	enum fill fill = FILL_NONE;

	CHECKED(fill = origins_add(object, command));
	return fill;
}

static void on_output(const struct output *output)
{
	CHECKED(outputs_add(output));
}

static bool wants_thumbnail(const struct observed *texture)
{
	bool is_wanted = false;

	CHECKED(is_wanted = thumbnails_reserve(texture));
	return is_wanted;
}

static void on_thumbnail(const struct observed *texture,
			 const struct thumbnail *thumbnail)
{
	CHECKED(thumbnails_add(texture, thumbnail));
}

static void take_thumbnails(void *unused)
{
	int error = errno;

	if (library && ledger_is_open() && session->settings.thumbnails)
		library->take_thumbnails();
	errno = error;
}

/*
 * Exit handlers take Mesa and LLVM apart, and only the destructors of the exiting
 * thread's variables are sure to run before them all. exit() below serves the
 * other threads; this is for a return from main().
 */
static void take_thumbnails_after_main(void)
{
	int (*at_thread_exit)(void (*)(void *), void *, void *) =
		dlsym(RTLD_DEFAULT, "__cxa_thread_atexit_impl");

	if (at_thread_exit && gettid() == getpid())
		at_thread_exit(take_thumbnails, NULL, &library);
}

/* What the parent made is the parent's to delete. */
static void start_afresh_in_child(void)
{
	objects_forget();
	contents_forget();
	sync_forget();
	errors_forget();
	foreign_forget();
	no_context_forget_release();
	tally_forget();
	spans_forget_records();
	stack_forget();
	ledger_forget();
	fault_catch();
}

static void start_once(void)
{
	POSTPONE_CANCELLATION;
	int error = errno;

	session_join();
	if (session) {
		modules_hide(NULL);
		pthread_atfork(ledger_before_fork, ledger_after_fork,
			       start_afresh_in_child);
		python_find();
		fault_catch();
		sees_no_context = session->check &&
				  dispatch_intercept(on_no_context);
		bypass_start();
		if (session->settings.thumbnails)
			take_thumbnails_after_main();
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
	bypass_finish();
	if (!ledger_is_open() || !ledger_enter())
		return;
	ledger->flags &= ~LEDGER_ABORTING;
	ledger->flags |= LEDGER_EXITED;
	usage_tick();
	maps_check_open();
	any_held = index_any_held();
	ledger_leave();
	if (any_held)
		library->report_held();
}

PUBLIC void exit(int status)
{
	take_thumbnails(NULL);
	next_exit()(status);
	__builtin_unreachable();
}

PUBLIC void _exit(int status)
{
	take_thumbnails(NULL);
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
	static struct observer observer = {
		.object = on_object,
		.stray_delete = on_stray_delete,
		.may_allocate = may_allocate,
		.may_map = may_map,
		.refused = on_refused,
		.map = on_map,
		.unmap = on_unmap,
		.held = on_held,
		.scope_ending = on_scope_ending,
		.no_context = on_no_context_for_buffer,
		.frame = on_frame,
		.wrap = errors_wrap,
		.call_back = errors_call_back,
		.made_current = on_made_current,
		.egl_error_fetched = errors_fetched_from_egl,
		.sync = on_sync,
		.wants = sync_wants,
		.span_begin = span_calls_begin,
		.span_judge = span_calls_judge,
		.span_end = span_calls_end,
	};

	start();
	library = services;
	checks_sync = sync_is_checked();
	if (checks_sync || draws_are_checked())
		observer.operation = on_operation;
	if (findings_wanted(FINDING_GL_ERROR))
		observer.error = on_error;
	crash_set_library(services);
	if (session && session->settings.traces) {
		observer.operation = on_operation;
		observer.choose_fill = choose_fill;
		observer.output = on_output;
	}
	if (session && session->settings.thumbnails) {
		observer.wants_thumbnail = wants_thumbnail;
		observer.thumbnail = on_thumbnail;
	}
	python_find(); /* It may have been loaded since. */
	trail_prepare();
	modules_hide((const void *)services->report_held);
	bypass_set_library((const void *)services->report_held);
	/* It must follow the library's, which gives the child its own stores. */
	pthread_atfork(NULL, NULL, maps_forget);
	return &observer;
}
