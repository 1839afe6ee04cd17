// SPDX-License-Identifier: MIT
#include "check/sync/shadow.h"

#include <GL/gl.h>
#include <stdatomic.h>

#include "check/journal/budget.h"
#include "check/sync/exports.h"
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

struct list shadows = LIST_INIT(shadows);
static int64_t credit = MOST_CREDIT;
static atomic_bool eager;
static uint64_t unsettled_by;

static bool is_persistent(const struct shadow *shadow)
{
	return shadow->map.access & GL_MAP_PERSISTENT_BIT;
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

void shadow_open(struct journal *journal, const struct buffer_access *buffer,
		 bool whole)
{
	struct bytes bytes = { buffer->offset, buffer->offset + buffer->size };
	uint32_t access = buffer->map.access;
	bool persistent = access & GL_MAP_PERSISTENT_BIT;
	struct shadow *shadow;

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

	shadow = pool_alloc(sizeof(*shadow));
	if (!shadow || !snapshot_init(&shadow->seen, buffer->contents,
				      bytes.start, bytes.end)) {
		pool_free(shadow, sizeof(*shadow));
		return;
	}
	snapshot_take(&shadow->seen, bytes.start, bytes.end);
	shadow->journal = journal;
	shadow->map = map_use_of(buffer);
	shadow->compared = shadow->map.mapped;
	shadow->is_complete = whole;
	list_add(&shadow->link, &shadows);
	journal->shadow = shadow;
	if (persistent)
		eager = credit > 0;
}

void shadow_close(struct shadow *shadow)
{
	shadow->journal->shadow = NULL;
	list_remove(&shadow->link);
	snapshot_fini(&shadow->seen);
	pool_free(shadow, sizeof(*shadow));
	if (list_empty(&shadows))
		eager = false;
}

static void report(struct shadow *shadow, struct track *track,
		   const struct range *range, struct bytes changed)
{
	struct past work = { track, range->start, range->end, range->value };
	struct call call = call_of(&work);

	if (exports_excuse(track->queue, call.time))
		return;
	warn_of_cpu_write(
		&shadow->map, changed, &work,
		shadow->compared.time >= call.time ? &shadow->compared : &call);
}

/* Looks at the track's work up to the time @until. Returns what that cost. */
static uint64_t compare_track(struct shadow *shadow, struct track *track,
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
		    (region.end <= shadow->unsettled.start ||
		     region.start >= shadow->unsettled.end)) {
			changed = snapshot_changes(&shadow->seen, &region);
			cost += region.end - region.start + RANGE_COST;
		}
		if (bytes_are_none(changed)) {
			range = range_map_next(&track->ranges, range,
					       bytes.end);
			continue;
		}
		report(shadow, track, range, changed);
		range_map_remove(&track->ranges, range->start, range->end);
		range = range_map_first(&track->ranges, region.end, bytes.end);
	}
	return cost;
}

/* A NULL @clock stands for all work. */
static uint64_t compare(struct shadow *shadow, struct bytes bytes,
			const struct clock *clock)
{
	uint64_t cost = 0;

	/* Any other map has waited for the work of its own context. */
	if (!(shadow->map.access &
	      (GL_MAP_PERSISTENT_BIT | GL_MAP_UNSYNCHRONIZED_BIT)))
		return 0;
	for_each_track(track, shadow->journal, GPU_WORK)
	{
		uint64_t until = clock ? clock->of[track->queue->slot] :
					 UINT64_MAX;

		if (is_unfinished(track, MIN(track->newest, until)))
			cost += compare_track(shadow, track, bytes, until);
	}
	return cost;
}

static struct bytes all_of(const struct shadow *shadow)
{
	return (struct bytes){ shadow->seen.start, shadow->seen.end };
}

void shadow_compare(struct shadow *shadow, uint64_t start, uint64_t end)
{
	compare(shadow, (struct bytes){ start, end }, NULL);
}

void shadow_accept(struct shadow *shadow, uint64_t start, uint64_t end)
{
	shadow_compare(shadow, start, end);
	snapshot_take(&shadow->seen, start, end);
}

/*
 * GL does not tell which elements of an array a shader picks. It is taken to read
 * those that the program has written since they were last used.
 */
static void note_new_data(struct shadow *shadow, const struct access *access)
{
	struct region run = { .start = access->region.start,
			      .end = access->region.start };
	uint64_t end = access->region.end;

	/* What is skipped now would be put down to later work. */
	shadow->is_complete = budget_spend(end - run.start);
	if (shadow->is_complete)
		shadow_compare(shadow, run.start, end);
	while (shadow->is_complete) {
		struct bytes next = snapshot_next_run(&shadow->seen, run.end,
						      end, DATA_GAP);

		if (bytes_are_none(next))
			break;
		run = (struct region){ .start = next.start, .end = next.end };
		snapshot_take(&shadow->seen, run.start, run.end);
		journal_add(shadow->journal, USE_READ, access->route, &run);
	}
}

void shadow_note_read(struct shadow *shadow, const struct access *access)
{
	if (access->certain_end < access->region.end &&
	    access->route != ROUTE_ATTRIBUTE && shadow->is_complete &&
	    shadow->map.access & GL_MAP_COHERENT_BIT)
		note_new_data(shadow, access);
	snapshot_take(&shadow->seen, access->region.start, access->certain_end);
	shadow->flushed_since_use = false;
}

void shadow_note_write(struct shadow *shadow, const struct access *access)
{
	struct bytes bytes = { access->region.start, access->region.end };

	if (access->certain_end < bytes.end &&
	    !budget_spend(bytes.end - bytes.start)) {
		shadow_close(shadow);
		return;
	}
	if (shadow->unsettled_by) {
		bytes.start = MIN(bytes.start, shadow->unsettled.start);
		bytes.end = MAX(bytes.end, shadow->unsettled.end);
	}
	shadow->unsettled = bytes;
	shadow->unsettled_by |= queue_bit(step.queue);
	unsettled_by |= queue_bit(step.queue);
}

/* By a queue's next step, its last command has written all that it will. */
void shadows_settle(void)
{
	uint64_t queue = step.queue ? queue_bit(step.queue) : 0;
	struct shadow *shadow;

	if (!(unsettled_by & queue))
		return;
	unsettled_by &= ~queue;
	for_each_shadow(shadow)
	{
		if (!(shadow->unsettled_by & queue))
			continue;
		shadow->unsettled_by &= ~queue;
		if (shadow->unsettled_by)
			continue;
		snapshot_take(&shadow->seen, shadow->unsettled.start,
			      shadow->unsettled.end);
		shadow->unsettled = (struct bytes){ 0 };
	}
}

void shadows_compare_early(void)
{
	bool any_persistent = false;
	struct shadow *shadow;

	credit = MIN(credit + STEP_INCOME, MOST_CREDIT);
	if (credit <= 0)
		return;
	for_each_shadow(shadow)
	{
		if (!is_persistent(shadow))
			continue;
		any_persistent = true;
		credit -= (int64_t)compare(shadow, all_of(shadow), NULL) +
			  RANGE_COST;
		if (!shadow->unsettled_by)
			shadow->compared = step_call();
	}
	eager = any_persistent && credit > MOST_CREDIT / 2;
}

bool shadows_are_eager(void)
{
	return eager;
}

void shadows_compare_up_to(const struct clock *clock)
{
	struct shadow *shadow;

	for_each_shadow(shadow) compare(shadow, all_of(shadow), clock);
}

void work_finishes(const struct clock *clock, const struct wait *wait)
{
	struct shadow *shadow;

	if (!queues_lag(clock))
		return;
	shadows_compare_up_to(clock);
	queues_finish(clock, wait ?: &(struct wait){ .call = step_call() });
	for_each_shadow(shadow)
		for_each_track(track, shadow->journal, BIT(USE_READ))
			track_prune(track);
}

void shadows_forget(void)
{
	list_init(&shadows);
	unsettled_by = 0;
	eager = false;
}
