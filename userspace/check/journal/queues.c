// SPDX-License-Identifier: MIT
#include "check/journal/queues.h"

#include <stdatomic.h>
#include <string.h>

#include "check/objects/index.h"
#include "check/record/findings.h"
#include "check/stack/stack.h"

#define SWAPS_KEPT (MOST_FRAMES_IN_FLIGHT + 1)

struct step step = { .time = 1 };

static struct queue queues[MAX_QUEUES];
static uint32_t in_use, thread_count;
static atomic_uint context_count;
static uint64_t swap_times[SWAPS_KEPT], swap_count;

static __thread uint32_t this_thread __attribute__((tls_model("initial-exec")));

/* An ended queue keeps its slot while its work may still race with a later use. */
static struct queue *free_queue(void)
{
	struct queue *oldest = NULL;

	for (struct queue *queue = queues; queue < queues + in_use; queue++) {
		if (queue->context)
			continue;
		if (queue->worked <= queue->finished)
			return queue;
		if (!oldest || queue->worked < oldest->worked)
			oldest = queue;
	}
	if (in_use < MAX_QUEUES)
		return &queues[in_use++];
	findings_note(
		oldest ?
			"the unfinished work of some destroyed contexts was forgotten, so races with it were not seen" :
			"only 64 contexts at a time are checked for races");
	return oldest;
}

static struct queue *find_queue(const void *context)
{
	for (struct queue *queue = queues; queue < queues + in_use; queue++)
		if (queue->context == context)
			return queue;
	return NULL;
}

static struct queue *add_queue(const void *context, const void *group)
{
	const struct ledger_object *object = index_find_object(context);
	struct queue *queue = free_queue();

	if (queue)
		*queue = (struct queue){
			.context = context,
			.group = group,
			.slot = queue - queues,
			.number = ++context_count,
			.created = object ? object->created : 0,
			.finished = step_tick(),
		};
	return queue;
}

void step_begin(const char *command, const void *context, const void *group)
{
	if (unlikely(!this_thread))
		this_thread = ++thread_count;
	step.command = command;
	step.stack = 0;
	step.thread = this_thread;
	if (unlikely(!context))
		step.queue = NULL;
	else if (unlikely(!step.queue || step.queue->context != context))
		step.queue = find_queue(context) ?: add_queue(context, group);
}

ledger_ref step_stack(void)
{
	if (!step.stack)
		step.stack = stack_of_call();
	return step.stack;
}

struct call step_call(void)
{
	return (struct call){ .command = step.command,
			      .stack = step_stack(),
			      .context = step.queue ? step.queue->number : 0,
			      .thread = step.thread,
			      .time = step.time };
}

uint64_t step_tick(void)
{
	return step.time++;
}

uint32_t queues_in_use(void)
{
	return in_use;
}

struct queue *queue_in_slot(uint32_t slot)
{
	return &queues[slot];
}

bool queues_are_several(void)
{
	return context_count > 1;
}

void queue_end(const void *context)
{
	struct queue *queue = find_queue(context);

	if (queue)
		queue->context = NULL;
}

void queue_read_clock(struct clock *clock, uint64_t time)
{
	*clock = step.queue->awaited;
	clock->of[step.queue->slot] = time;
}

bool queues_lag(const struct clock *clock)
{
	for (uint32_t slot = 0; slot < in_use; slot++)
		if (clock->of[slot] > queues[slot].finished)
			return true;
	return false;
}

void queues_finish(const struct clock *clock, const struct wait *wait)
{
	for (struct queue *queue = queues; queue < queues + in_use; queue++) {
		if (clock->of[queue->slot] <= queue->finished)
			continue;
		queue->finished = clock->of[queue->slot];
		queue->finished_by = *wait;
	}
}

void queue_await(const struct clock *clock, const struct wait *wait)
{
	uint64_t *awaited = step.queue->awaited.of;

	for (uint32_t slot = 0; slot < in_use; slot++)
		awaited[slot] = MAX(awaited[slot], clock->of[slot]);
	step.queue->awaited_by = *wait;
}

void queue_barrier(uint32_t bits)
{
	struct queue *queue = step.queue;

	queue->last_barrier = step_call();
	for (bits &= BIT(BARRIER_BITS) - 1; bits; bits &= bits - 1)
		queue->barriers[__builtin_ctz(bits)] = step.time;
	step_tick();
}

bool queue_has_barrier(const struct queue *queue, uint32_t bits, uint64_t time)
{
	for (; bits; bits &= bits - 1)
		if (queue->barriers[__builtin_ctz(bits)] >= time)
			return true;
	return false;
}

void queues_swap(struct clock *clock)
{
	uint32_t in_flight =
		MIN(session->settings.frames_in_flight, MOST_FRAMES_IN_FLIGHT);
	uint64_t time = 0;

	swap_times[swap_count++ % SWAPS_KEPT] = step_tick();
	if (swap_count > in_flight)
		time = swap_times[(swap_count - 1 - in_flight) % SWAPS_KEPT];
	for (uint32_t slot = 0; slot < MAX_QUEUES; slot++)
		clock->of[slot] = time;
}

uint32_t swaps_since(uint64_t time)
{
	uint32_t count = 0;

	while (count < MIN(swap_count, SWAPS_KEPT) &&
	       swap_times[(swap_count - 1 - count) % SWAPS_KEPT] >= time)
		count++;
	return count;
}

void queues_forget(void)
{
	memset(queues, 0, in_use * sizeof(*queues));
	in_use = 0;
	step.queue = NULL;
}
