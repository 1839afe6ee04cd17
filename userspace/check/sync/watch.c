// SPDX-License-Identifier: MIT
#include "check/sync/watch.h"

#include <GL/gl.h>
#include <stdatomic.h>

#include "check/sync/budget.h"
#include "util/pool.h"

/*
 * Comparing early finds nothing more, but tells more closely when a write
 * happened. It is paid for in bytes, which each step earns.
 */
#define MOST_CREDIT (8 << 20)
#define STEP_INCOME 32
#define RANGE_COST 256

/* Changed bytes that are closer than this are taken for one piece of data. */
#define DATA_GAP 16

struct list watches = LIST_INIT(watches);
static int64_t credit = MOST_CREDIT;
static atomic_bool eager;
static uint64_t unsettled_by;

static bool is_persistent(const struct watch *watch)
{
	return watch->map.access & GL_MAP_PERSISTENT_BIT;
}

/* From the first byte that unfinished work uses within @bytes to the last. */
static struct bytes bytes_at_risk(struct journal *journal, struct bytes bytes)
{
	struct bytes risk = { bytes.end, bytes.start };

	for_each_track(track, journal, GPU_WORK)
	{
		if (!is_unfinished(track, track->newest))
			continue;
		range_map_for_each(range, &track->ranges, bytes.start,
				   bytes.end) {
			if (!is_unfinished(track, time_of(range->value)))
				continue;
			risk.start = MIN(risk.start, range->start);
			risk.end = MAX(risk.end, range->end);
		}
	}
	return (struct bytes){ MAX(risk.start, bytes.start),
			       MIN(risk.end, bytes.end) };
}

void watch_open(struct journal *journal, const struct buffer_access *buffer,
		bool whole)
{
	struct bytes bytes = { buffer->offset, buffer->offset + buffer->size };
	uint32_t access = buffer->map.access;
	bool persistent = access & GL_MAP_PERSISTENT_BIT;
	struct watch *watch;

	if (persistent || access & GL_MAP_UNSYNCHRONIZED_BIT) {
		journal->streamed = true;
		journal_admit_gaps(journal);
	}
	whole = persistent || (whole && budget_spend(buffer->size));
	if (!whole && access & GL_MAP_UNSYNCHRONIZED_BIT)
		bytes = bytes_at_risk(journal, bytes);
	else if (!whole)
		return;
	if (bytes_are_none(bytes) ||
	    (!whole && !budget_spend(bytes.end - bytes.start)))
		return;

	watch = pool_alloc(sizeof(*watch));
	if (!watch || !snapshot_init(&watch->seen, buffer->contents,
				     bytes.start, bytes.end)) {
		pool_free(watch, sizeof(*watch));
		return;
	}
	snapshot_take(&watch->seen, bytes.start, bytes.end);
	watch->journal = journal;
	watch->map = map_use_of(buffer);
	watch->compared = watch->map.mapped;
	watch->is_complete = whole;
	list_add(&watch->link, &watches);
	journal->watch = watch;
	if (persistent)
		eager = credit > 0;
}

void watch_close(struct watch *watch)
{
	watch->journal->watch = NULL;
	list_remove(&watch->link);
	snapshot_fini(&watch->seen);
	pool_free(watch, sizeof(*watch));
	if (list_empty(&watches))
		eager = false;
}

static void report(struct watch *watch, struct track *track,
		   const struct range *range, struct bytes changed)
{
	struct past work = { track, range->start, range->end, range->value };
	struct call call = call_of(&work);

	warn_of_cpu_write(&watch->map, changed, &work,
			  watch->compared.time >= call.time ? &watch->compared :
							      &call);
}

/* Looks at the track's work up to the time @until. Returns what that cost. */
static uint64_t compare_track(struct watch *watch, struct track *track,
			      struct bytes bytes, uint64_t until)
{
	const struct range *range;
	uint64_t cost = 0;

	range = range_map_first(&track->ranges, bytes.start, bytes.end);
	while (range) {
		uint64_t time = time_of(range->value);
		struct region region = { .start =
						 MAX(range->start, bytes.start),
					 .end = MIN(range->end, bytes.end),
					 .pattern = track->pattern };
		struct bytes changed = { 0 };

		if (is_unfinished(track, time) && time <= until &&
		    (region.end <= watch->unsettled.start ||
		     region.start >= watch->unsettled.end)) {
			changed = snapshot_changes(&watch->seen, &region);
			cost += region.end - region.start + RANGE_COST;
		}
		if (bytes_are_none(changed)) {
			range = range_map_next(&track->ranges, range,
					       bytes.end);
			continue;
		}
		report(watch, track, range, changed);
		range_map_remove(&track->ranges, range->start, range->end);
		range = range_map_first(&track->ranges, region.end, bytes.end);
	}
	return cost;
}

/* A NULL @clock stands for all work. */
static uint64_t compare(struct watch *watch, struct bytes bytes,
			const struct clock *clock)
{
	uint64_t cost = 0;

	/* Any other map has waited for the work of its own context. */
	if (!(watch->map.access &
	      (GL_MAP_PERSISTENT_BIT | GL_MAP_UNSYNCHRONIZED_BIT)))
		return 0;
	for_each_track(track, watch->journal, GPU_WORK)
	{
		uint64_t until = clock ? clock->of[track->queue->slot] :
					 UINT64_MAX;

		if (is_unfinished(track, MIN(track->newest, until)))
			cost += compare_track(watch, track, bytes, until);
	}
	return cost;
}

static struct bytes all_of(const struct watch *watch)
{
	return (struct bytes){ watch->seen.start, watch->seen.end };
}

void watch_compare(struct watch *watch, uint64_t start, uint64_t end)
{
	compare(watch, (struct bytes){ start, end }, NULL);
}

void watch_accept(struct watch *watch, uint64_t start, uint64_t end)
{
	watch_compare(watch, start, end);
	snapshot_take(&watch->seen, start, end);
}

/*
 * GL does not tell which elements of an array a shader picks. It is taken to read
 * those that the program has written since they were last used.
 */
static void note_new_data(struct watch *watch, const struct access *access)
{
	struct region run = { .start = access->region.start,
			      .end = access->region.start };
	uint64_t end = access->region.end;

	/* What is skipped now would be put down to later work. */
	watch->is_complete = budget_spend(end - run.start);
	if (watch->is_complete)
		watch_compare(watch, run.start, end);
	while (watch->is_complete) {
		struct bytes next =
			snapshot_next_run(&watch->seen, run.end, end, DATA_GAP);

		if (bytes_are_none(next))
			break;
		run = (struct region){ .start = next.start, .end = next.end };
		snapshot_take(&watch->seen, run.start, run.end);
		journal_add(watch->journal, USE_READ, access->route, &run);
	}
}

void watch_note_read(struct watch *watch, const struct access *access)
{
	if (access->certain_end < access->region.end &&
	    access->route != ROUTE_ATTRIBUTE && watch->is_complete &&
	    watch->map.access & GL_MAP_COHERENT_BIT)
		note_new_data(watch, access);
	snapshot_take(&watch->seen, access->region.start, access->certain_end);
	watch->flushed_since_use = false;
}

void watch_note_write(struct watch *watch, const struct access *access)
{
	struct bytes bytes = { access->region.start, access->region.end };

	if (access->certain_end < bytes.end &&
	    !budget_spend(bytes.end - bytes.start)) {
		watch_close(watch);
		return;
	}
	if (watch->unsettled_by) {
		bytes.start = MIN(bytes.start, watch->unsettled.start);
		bytes.end = MAX(bytes.end, watch->unsettled.end);
	}
	watch->unsettled = bytes;
	watch->unsettled_by |= queue_bit(step.queue);
	unsettled_by |= queue_bit(step.queue);
}

/* By a queue's next step, its last command has written all that it will. */
void watches_settle(void)
{
	uint64_t queue = step.queue ? queue_bit(step.queue) : 0;
	struct watch *watch;

	if (!(unsettled_by & queue))
		return;
	unsettled_by &= ~queue;
	for_each_watch(watch)
	{
		if (!(watch->unsettled_by & queue))
			continue;
		watch->unsettled_by &= ~queue;
		if (watch->unsettled_by)
			continue;
		snapshot_take(&watch->seen, watch->unsettled.start,
			      watch->unsettled.end);
		watch->unsettled = (struct bytes){ 0 };
	}
}

void watches_compare_early(void)
{
	bool any_persistent = false;
	struct watch *watch;

	credit = MIN(credit + STEP_INCOME, MOST_CREDIT);
	if (credit <= 0)
		return;
	for_each_watch(watch)
	{
		if (!is_persistent(watch))
			continue;
		any_persistent = true;
		credit -= (int64_t)compare(watch, all_of(watch), NULL) +
			  RANGE_COST;
		if (!watch->unsettled_by)
			watch->compared = step_call();
	}
	eager = any_persistent && credit > MOST_CREDIT / 2;
}

bool watches_are_eager(void)
{
	return eager;
}

void work_finishes(const struct clock *clock, const struct wait *wait)
{
	struct watch *watch;

	if (!queues_lag(clock))
		return;
	for_each_watch(watch) compare(watch, all_of(watch), clock);
	queues_finish(clock, wait ?: &(struct wait){ .call = step_call() });
	for_each_watch(watch) for_each_track(track, watch->journal,
					     BIT(USE_READ)) track_prune(track);
}

void watches_forget(void)
{
	list_init(&watches);
	unsettled_by = 0;
	eager = false;
}
