/* SPDX-License-Identifier: MIT */
/*
 * The order of work. Each context is a queue, and its work is unfinished until the
 * program has done something that guarantees otherwise.
 *
 * There is one time for the whole process. It moves on only where something could
 * tell two accesses apart, as a fence does, so that a run of like accesses can be
 * kept as one. What any thread has seen finished is taken to be known to all,
 * since the program's own locks cannot be seen.
 */
#ifndef GEMGL_CHECK_JOURNAL_QUEUES_H
#define GEMGL_CHECK_JOURNAL_QUEUES_H

#include "ledger/facts.h"

#define MAX_QUEUES 64 /* A set of queues is a uint64_t. */
#define BARRIER_BITS 16

/* One of the program's calls. Contexts and threads count from 1, or are 0. */
struct call {
	const char *command; /* NULL if there was no such call. */
	ledger_ref stack;
	uint32_t context, thread;
	uint64_t time;
};

/* A time for each queue, by its slot. Only queues_in_use() of them count. */
struct clock {
	uint64_t of[MAX_QUEUES];
};

/* A call that waited for a queue's work. */
struct wait {
	struct call call;
	ledger_ref fence; /* Where that was made, if it waited for one. */
	uint32_t fence_context;
};

struct queue {
	const void *context; /* NULL once that has ended. */
	const void *group;
	uint32_t slot, number;
	ledger_ref created;

	/* The times of its last work and last fence. */
	uint64_t worked, fenced;
	uint64_t called_list; /* A display list may bind anything. */
	/* Its work up to these times is flushed, and finished. */
	uint64_t flushed, finished;
	struct wait finished_by;

	/* The work of others that its next commands come after. */
	struct clock awaited;
	struct wait awaited_by;

	uint64_t barriers[BARRIER_BITS]; /* When each bit was last given. */
	struct call last_barrier;
};

/* The call that is being looked at. */
struct step {
	const char *command;
	struct queue *queue; /* NULL with no context, or with too many. */
	ledger_ref stack; /* 0 until step_stack() is asked. */
	uint32_t thread;
	uint64_t time;
};

extern struct step step __attribute__((visibility("hidden")));

static inline uint64_t queue_bit(const struct queue *queue)
{
	return (uint64_t)1 << queue->slot;
}

/* Does the step come after the work that @queue had at @time? */
static inline bool step_follows(const struct queue *queue, uint64_t time)
{
	return time <= queue->finished || queue == step.queue ||
	       time <= step.queue->awaited.of[queue->slot];
}

void step_begin(const char *command, const void *context, const void *group);
ledger_ref step_stack(void);
struct call step_call(void);
/* Ends the present time, and returns it. */
uint64_t step_tick(void);

uint32_t queues_in_use(void);
struct queue *queue_in_slot(uint32_t slot);
/* Has there been a second context? This needs no lock. */
bool queues_are_several(void);
void queue_end(const void *context);

/* All that is finished once the step's queue has got to @time. */
void queue_read_clock(struct clock *clock, uint64_t time);
/* Is any of that work unfinished so far? */
bool queues_lag(const struct clock *clock);
void queues_finish(const struct clock *clock, const struct wait *wait);
/* The step's queue runs nothing more until that work is finished. */
void queue_await(const struct clock *clock, const struct wait *wait);
void queue_barrier(uint32_t bits);
/* Has @queue had a barrier with one of the @bits after @time? */
bool queue_has_barrier(const struct queue *queue, uint32_t bits, uint64_t time);

/* Counts a swap. Sets @clock to the work that is now too old to be in flight. */
void queues_swap(struct clock *clock);
uint32_t swaps_since(uint64_t time);

/* For the child of a fork(). */
void queues_forget(void);

#endif
