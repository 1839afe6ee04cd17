// SPDX-License-Identifier: MIT
#include "check/sync/fences.h"

#include "check/record/findings.h"
#include "check/sync/exports.h"
#include "check/sync/shadow.h"

#define MAX_FENCES 2048
#define MAX_BLAMES 16

/*
 * A record stays after its fence is deleted, since another thread may still be
 * waiting for it. A new fence takes that of the same name, or else the oldest.
 */
struct fence {
	struct lookup_key key;
	struct queue *queue;
	struct call made;
	bool needs_flush; /* A wait for it is still to be checked for that. */
	struct clock
		clock; /* The work that is finished once it is signalled. */
};

/*
 * A warning of a wait for an unflushed fence, which a flush may yet excuse: the
 * waiter's thread may only have been quicker than the owner's.
 */
struct blame {
	struct ledger_finding *finding; /* NULL if this one is free. */
	const struct queue *owner;
	uint64_t worked; /* The owner's, when the wait came. */
	uint32_t context;
	bool only_asked; /* It did not block, so a flush at any time will do. */
};

static struct fence *fences;
static struct lookup by_name; /* To an index plus 1. */
static uint32_t next_fence;
static uint64_t forgotten; /* The time of the last unfinished one to go. */

static struct blame blames[MAX_BLAMES];
static uint32_t blame_count;

static struct lookup_key key_of(const struct sync_event *event)
{
	enum kind kind = event->object.kind;

	return LOOKUP_KEY(event->object.name,
			  kind == KIND_QUERY ? (uintptr_t)event->context :
					       kind);
}

static struct fence *find(const struct sync_event *event)
{
	uint32_t index = lookup_get(&by_name, key_of(event));

	return index ? &fences[index - 1] : NULL;
}

static struct fence *take_oldest(struct lookup_key key)
{
	struct fence *fence;

	fences = fences ?: pages_alloc(MAX_FENCES * sizeof(*fences));
	if (!fences)
		return NULL;
	fence = &fences[next_fence];
	if (fence->queue) {
		lookup_remove(&by_name, fence->key);
		if (fence->made.time > fence->queue->finished)
			forgotten = MAX(forgotten, fence->made.time);
	}
	fence->key = key;
	ledger_index(&by_name, key, next_fence + 1);
	next_fence = (next_fence + 1) % MAX_FENCES;
	return fence;
}

void fences_add(const struct sync_event *event)
{
	struct fence *fence = find(event) ?: take_oldest(key_of(event));

	if (!fence) {
		forgotten = step_tick();
		return;
	}
	fence->queue = step.queue;
	fence->made = step_call();
	fence->needs_flush = true;
	queue_read_clock(&fence->clock, step.time);
	if (event->object.kind != KIND_QUERY)
		step.queue->fenced = step.time;
	step_tick();
}

static void check_flushed(struct fence *fence, bool only_asked)
{
	const struct queue *owner = fence->queue;
	struct ledger_finding *finding;

	if (owner == step.queue || !fence->needs_flush ||
	    fence->made.time <= MAX(owner->flushed, owner->finished) ||
	    blame_count == MAX_BLAMES)
		return;
	fence->needs_flush = false;
	finding = warn_of_unflushed_fence(&fence->made, owner);
	if (finding)
		blames[blame_count++] = (struct blame){
			.finding = finding,
			.owner = owner,
			.worked = owner->worked,
			.context = owner->number,
			.only_asked = only_asked,
		};
}

static bool excuses(enum flush how, const struct blame *blame)
{
	if (blame->context != step.queue->number || how == FLUSH_AT_RELEASE)
		return false;
	return blame->only_asked ||
	       (how == FLUSH_ASKED && blame->worked == step.queue->worked);
}

void fences_flush(enum flush how)
{
	step.queue->flushed = step_tick();
	for (uint32_t i = blame_count; i--;) {
		if (blames[i].owner != step.queue)
			continue;
		if (excuses(how, &blames[i]))
			findings_withdraw(blames[i].finding);
		blames[i] = blames[--blame_count];
	}
}

void fences_finish(uint64_t time)
{
	struct clock clock;

	fences_flush(FLUSH_IMPLIED);
	queue_read_clock(&clock, time);
	work_finishes(&clock, NULL);
}

/* A fence that was forgotten is taken to cover all that it may have. */
static const struct clock *clock_of(const struct fence *fence)
{
	static struct clock guess;

	if (fence)
		return &fence->clock;
	if (forgotten)
		findings_note(
			"some fences were forgotten to bound memory, so a wait for one was taken to finish all older work");
	for (size_t slot = 0; slot < MAX_QUEUES; slot++)
		guess.of[slot] = forgotten;
	return &guess;
}

static struct wait wait_for(const struct fence *fence)
{
	return (struct wait){ step_call(), fence ? fence->made.stack : 0,
			      fence ? fence->made.context : 0 };
}

void fences_client_wait(const struct sync_event *event)
{
	struct fence *fence = find(event);
	const struct clock *clock;
	struct wait wait;

	if (event->flushes && step.queue)
		fences_flush(FLUSH_IMPLIED);
	if (fence && event->object.kind != KIND_QUERY)
		check_flushed(fence, !event->blocks);
	if (!event->signalled)
		return;
	clock = clock_of(fence);
	if (!queues_lag(clock))
		return;
	wait = wait_for(fence);
	work_finishes(clock, &wait);
}

void fences_export(const struct sync_event *event)
{
	const struct fence *fence = find(event);
	const struct clock *clock = clock_of(fence);

	/* The descriptor excuses no write that came before it. */
	shadows_compare_up_to(clock);
	exports_add(event->file_id, fence ? &fence->made : &(struct call){ 0 },
		    clock);
}

/* A fence from elsewhere is not known to come after any work of this process. */
void fences_import(const struct sync_event *event)
{
	struct export *export = exports_find(event->file_id);
	struct fence *fence = find(event) ?: take_oldest(key_of(event));

	if (export && export->descriptors) {
		/* The writes so far still have their excuse. */
		shadows_compare_up_to(&export->clock);
		export->descriptors--;
	}
	if (!fence) {
		forgotten = step_tick();
		return;
	}
	fence->queue = step.queue;
	fence->made = export ? export->made : step_call();
	fence->clock = export ? export->clock : (struct clock){ 0 };
	/* A fence has a descriptor only once it is flushed. */
	fence->needs_flush = false;
}

void fences_server_wait(const struct sync_event *event)
{
	struct fence *fence = find(event);
	struct wait wait = wait_for(fence);

	if (fence)
		check_flushed(fence, false);
	queue_await(clock_of(fence), &wait);
}

void fences_forget(void)
{
	lookup_clear(&by_name);
	fences = NULL;
	next_fence = blame_count = 0;
	forgotten = 0;
}
