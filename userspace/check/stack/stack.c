// SPDX-License-Identifier: MIT
#include "check/stack/stack.h"

#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <string.h>
#include <unwind.h>

#include "check/record/ledger.h"
#include "check/stack/cfi.h"
#include "check/stack/go.h"
#include "check/stack/machine.h"
#include "check/stack/modules.h"
#include "check/stack/python.h"
#include "check/stack/trail.h"
#include "util/macros.h"

#define MAX_TRAILS (2 * LEDGER_FULL_STACKS)

/* How far down to look for the signal that a crash handler was called for. */
#define MAX_HANDLER_FRAMES 256

enum stack_start {
	FROM_CALL, /* The program's call into GL. */
	FROM_SIGNAL, /* The code that the latest signal interrupted. */
	/*
	 * The code that crashed. A program's crash handler may itself raise a
	 * signal, so this is the outermost one that a handler of ours took.
	 */
	FROM_FIRST_SIGNAL,
};

struct walk {
	enum stack_start start;
	bool wait_for_signal_frame;
	uint32_t seen; /* All frames so far, recorded or not. */
	uint32_t ours; /* Bit N is set if the frame N back was the checker's. */
	uint32_t handlers; /* How many of our signal handlers were passed. */
	/* The previous frame's module, which is likely to be the next one's. */
	const struct link_map *last_map;
	const struct ledger_module *last_module;
	/* Of the native frames and the script's: the same in every run. */
	uint64_t hash, script_hash;
	/* Of what may differ between runs: generated code, and builds. */
	uint64_t local_hash;
	/* Set if the last frame has no unwind tables, to go on from there. */
	const uintptr_t *frame_pointer;
	const void *stack_pointer, *resumes_at; /* The last only in a module. */
	uint32_t depth, max_depth, unwound, scripted;
	struct ledger_frame
		frames[LEDGER_MAX_FRAMES + LEDGER_MAX_SCRIPT_FRAMES];
};

static struct lookup stacks; /* The records, by the hashes of a walk. */
static struct lookup trails; /* The same records by trail, to save the walk. */
static _Thread_local sigjmp_buf *way_out
	__attribute__((tls_model("initial-exec")));

static void add_frame(struct walk *walk, const struct link_map *map,
		      uintptr_t address)
{
	struct ledger_frame *frame = &walk->frames[walk->depth++];

	if (map != walk->last_map) {
		walk->last_map = map;
		walk->last_module = map ? module_of(map, address) : NULL;
	}
	*frame = (struct ledger_frame){ .address = address };
	if (map && walk->last_module) {
		frame->module = walk->last_module->head.ref;
		frame->address -= map->l_addr;
		walk->local_hash =
			hash_word(walk->local_hash, walk->last_module->version);
	}
	/* Generated code, and all beyond it, stays out of the lasting hash. */
	if (frame->module && !walk->unwound)
		walk->hash = hash_word(hash_word(walk->hash,
						 walk->last_module->path_hash),
				       frame->address);
	else
		walk->local_hash = hash_word(walk->local_hash, address);
}

static _Unwind_Reason_Code visit_frame(struct _Unwind_Context *context,
				       void *arg)
{
	struct walk *walk = arg;
	int interrupted = 0;
	uintptr_t address = _Unwind_GetIPInfo(context, &interrupted);
	const struct link_map *map;

	if (!address)
		return _URC_END_OF_STACK;
	/*
	 * The signal's trampoline came just before this frame, and its handler
	 * before that. If the handler is ours, start the stack again from here.
	 */
	if (interrupted && walk->start == FROM_FIRST_SIGNAL &&
	    walk->ours & BIT(1)) {
		walk->handlers++;
		walk->depth = 0;
		walk->hash = 1;
		walk->local_hash = 0;
	}
	walk->wait_for_signal_frame &= !interrupted;

	/* A return address may already belong to the next line. */
	address -= !interrupted;
	map = link_map_of((void *)address);
	walk->ours = walk->ours << 1 | module_is_checker(map);
	if (!walk->wait_for_signal_frame && walk->depth < walk->max_depth &&
	    (walk->depth || !module_is_hidden(map)))
		add_frame(walk, map, address);
#ifdef DWARF_FP
	walk->frame_pointer = walk->resumes_at = NULL;
	if (!map || !cfi_covers(address)) {
		walk->frame_pointer = (void *)_Unwind_GetGR(context, DWARF_FP);
		walk->stack_pointer = (void *)_Unwind_GetCFA(context);
		walk->resumes_at = map ? (void *)(address + 1) : NULL;
	}
#endif

	if (walk->start == FROM_FIRST_SIGNAL ?
		    ++walk->seen == MAX_HANDLER_FRAMES :
		    walk->depth == walk->max_depth)
		return _URC_END_OF_STACK;
	return _URC_NO_REASON;
}

static bool is_on_this_stack(const void *address)
{
	static _Thread_local struct {
		void *start;
		size_t size;
	} own __attribute__((tls_model("initial-exec")));
	pthread_attr_t attributes;

	if (!own.size && !pthread_getattr_np(pthread_self(), &attributes)) {
		pthread_attr_getstack(&attributes, &own.start, &own.size);
		pthread_attr_destroy(&attributes);
	}
	return (uintptr_t)address - (uintptr_t)own.start < own.size;
}

/*
 * The unwinder stops at code with no unwind tables: what a runtime generates,
 * and V8's builtins. Frame pointers may lead further. They may also be garbage,
 * so the command shows these frames only if the runtime wrote a perf map.
 */
__attribute__((no_sanitize_address)) static void
follow_frame_pointers(struct walk *walk)
{
	const uintptr_t *below = __builtin_frame_address(0);
	const uintptr_t *frame = walk->frame_pointer;

	while (walk->depth < walk->max_depth && frame > below &&
	       !((uintptr_t)frame % sizeof(*frame)) &&
	       is_on_this_stack(below) && is_on_this_stack(frame + 1) &&
	       frame[1]) {
		uintptr_t address = code_address(frame[1]) - 1;

		add_frame(walk, link_map_of((void *)address), address);
		below = frame;
		frame = (const uintptr_t *)frame[0];
	}
}

/* Unlike the frame pointers above, Go's are certain. */
__attribute__((no_sanitize_address)) static bool
follow_goroutine(struct walk *walk)
{
	struct goroutine caller = go_find_caller(
		walk->resumes_at, walk->stack_pointer, walk->frame_pointer);
	const uintptr_t *frame = caller.frame;

	while (walk->depth < walk->max_depth &&
	       (uintptr_t)frame >= caller.low &&
	       (uintptr_t)frame < caller.high &&
	       (uintptr_t)(frame + 2) <= caller.high && frame[1]) {
		add_frame(walk, link_map_of((void *)(frame[1] - 1)),
			  frame[1] - 1);
		caller.low = (uintptr_t)(frame + 2);
		frame = (const uintptr_t *)frame[0];
	}
	return caller.high;
}

static uint64_t hash_function(const struct script_call *call)
{
	return hash_text(hash_text(0, call->function), call->file);
}

static uint64_t hash_script(void)
{
	const void *frame = python_first_frame();
	struct script_call call;
	uint64_t hash = 0;

	for (int depth = 0; frame && depth < LEDGER_MAX_SCRIPT_FRAMES &&
			    python_next_call(&frame, &call);
	     depth++)
		hash = hash_word(hash ^ hash_function(&call), call.line);
	return hash;
}

static void add_script(struct walk *walk)
{
	const void *frame = python_first_frame();
	struct script_call call;

	while (walk->scripted <
		       MIN(walk->max_depth, LEDGER_MAX_SCRIPT_FRAMES) &&
	       python_next_call(&frame, &call)) {
		uint64_t hash = hash_function(&call);

		walk->frames[walk->depth + walk->scripted++] =
			(struct ledger_frame){
				.address = MAX(call.line, 0),
				.module = module_of_script(call.function,
							   call.file, hash),
			};
		walk->script_hash =
			hash_word(walk->script_hash ^ hash, call.line);
	}
}

static void unwind(struct walk *walk)
{
	bool is_go;

	_Unwind_Backtrace(visit_frame, walk);
	is_go = walk->depth && walk->resumes_at && follow_goroutine(walk);
	walk->unwound = walk->depth;
	if (walk->start == FROM_CALL && walk->depth && !is_go)
		follow_frame_pointers(walk);
	add_script(walk);
}

/* A crash may have wrecked the stack. If the walk faults, keep what it has. */
static void unwind_with_care(struct walk *walk)
{
	sigset_t faults;
	sigjmp_buf here;

	sigemptyset(&faults);
	sigaddset(&faults, SIGSEGV);
	sigaddset(&faults, SIGBUS);
	sigaddset(&faults, SIGILL); /* A return address with a bad signature. */
	if (!sigsetjmp(here, true)) {
		way_out = &here;
		pthread_sigmask(SIG_UNBLOCK, &faults, NULL);
		unwind(walk);
		siglongjmp(here, 1); /* Puts the mask back. */
	}
	way_out = NULL;
}

void stack_abandon_walk(void)
{
	if (way_out)
		siglongjmp(*way_out, 1);
}

static ledger_ref record(const struct walk *walk)
{
	struct lookup_key key =
		LOOKUP_KEY(walk->hash, walk->script_hash ^ walk->local_hash);
	size_t size = (walk->depth + walk->scripted) * sizeof(walk->frames[0]);
	ledger_ref known = lookup_get(&stacks, key);
	struct ledger_stack *stack;

	if (known)
		return known;
	/* The caller will try again with fewer frames. */
	if (walk->start == FROM_CALL && stacks.count >= LEDGER_FULL_STACKS &&
	    walk->depth > LEDGER_CUT_FRAMES) {
		ledger->flags |= LEDGER_STACKS_CUT;
		return 0;
	}
	stack = ledger_alloc(RECORD_STACK, sizeof(*stack) + size);
	if (!stack)
		return 0;
	/* Without --objects, --fail-each goes by the native frames alone. */
	stack->hash =
		walk->hash ^
		(session->settings.fails_script_lines ? walk->script_hash : 0);
	stack->unwound = walk->unwound ? walk->unwound : walk->depth;
	stack->chained = walk->depth - stack->unwound;
	stack->scripted = walk->scripted;
	memcpy(stack->frames, walk->frames, size);
	ledger_index(&stacks, key, stack->head.ref);
	return stack->head.ref;
}

static ledger_ref capture(enum stack_start start, unsigned int *handlers)
{
	static const uint32_t depths[] = { LEDGER_MAX_FRAMES,
					   LEDGER_CUT_FRAMES };
	ledger_ref stack = 0;

	for (size_t i = 0; !stack && i < ARRAY_SIZE(depths); i++) {
		struct walk walk = {
			.start = start,
			.wait_for_signal_frame = start != FROM_CALL,
			.hash = 1,
			.max_depth = depths[i],
		};

		if (start == FROM_FIRST_SIGNAL) {
			unwind_with_care(&walk);
			*handlers = walk.handlers;
		} else {
			unwind(&walk);
		}
		stack = record(&walk);
	}
	return stack;
}

ledger_ref stack_of_call(void)
{
	struct lookup_key key = LOOKUP_KEY(trail_hash(), hash_script());
	ledger_ref stack = lookup_get(&trails, key);

	if (likely(stack))
		return stack;
	stack = capture(FROM_CALL, NULL);
	if (trails.count == MAX_TRAILS)
		lookup_clear(&trails);
	if (stack && key.high)
		lookup_set(&trails, key, stack);
	return stack;
}

ledger_ref stack_of_fault(void)
{
	return capture(FROM_SIGNAL, NULL);
}

ledger_ref stack_of_crash(unsigned int *handlers)
{
	return capture(FROM_FIRST_SIGNAL, handlers);
}

void stack_forget(void)
{
	modules_forget();
	lookup_clear(&stacks);
	lookup_clear(&trails);
}
