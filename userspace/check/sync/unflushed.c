// SPDX-License-Identifier: MIT
#include "check/sync/unflushed.h"

#include <GL/gl.h>

#include "check/record/findings.h"
#include "check/sync/budget.h"
#include "util/pool.h"

/* What maps that have ended left unflushed. */
struct leftovers {
	struct map_use map; /* The last of them. */
	struct range_map ranges;
};

bool map_needs_flushing(uint32_t access)
{
	return !(access & GL_MAP_COHERENT_BIT) &&
	       access & (GL_MAP_FLUSH_EXPLICIT_BIT | GL_MAP_PERSISTENT_BIT) &&
	       findings_wanted(FINDING_UNFLUSHED);
}

static bool is_checked(const struct watch *watch)
{
	return watch && watch->is_complete && !watch->unsettled_by &&
	       map_needs_flushing(watch->map.access);
}

static void check_watch(const struct watch *watch, const struct access *access)
{
	struct region region = access->region;
	struct bytes changed;

	/* The rest of an array may be data for later, while flushes do come. */
	if (watch->flushed_since_use || access->route == ROUTE_ATTRIBUTE ||
	    (access->certain_end < region.end &&
	     !budget_spend(region.end - region.start)))
		region.end = access->certain_end;
	changed = snapshot_changes(&watch->seen, &region);
	if (!bytes_are_none(changed))
		warn_of_unflushed(access, &watch->map, changed);
}

static void check_leftovers(const struct leftovers *leftovers,
			    const struct access *access)
{
	const struct region *region = &access->region;
	uint64_t end = leftovers->map.flushed.command ? access->certain_end :
							region->end;
	struct bytes changed = { UINT64_MAX, 0 };

	range_map_for_each(range, &leftovers->ranges, region->start, end) {
		struct bytes part = { pattern_next(&region->pattern,
						   MAX(range->start,
						       region->start)),
				      MIN(range->end, end) };

		if (!bytes_are_none(part))
			changed =
				(struct bytes){ MIN(changed.start, part.start),
						part.end };
	}
	if (!bytes_are_none(changed))
		warn_of_unflushed(access, &leftovers->map, changed);
}

void unflushed_check(const struct access *access)
{
	const struct journal *journal = access->journal;

	if (is_checked(journal->watch))
		check_watch(journal->watch, access);
	if (journal->leftovers)
		check_leftovers(journal->leftovers, access);
}

void unflushed_note_flush(struct journal *journal, uint64_t start,
			  uint64_t length, bool refused)
{
	struct watch *watch = journal->watch;

	if (!refused)
		unflushed_note_write(journal, start, start + length);
	if (!watch)
		return;
	watch->map.flushed = step_call();
	watch->map.flush_offset = start - watch->map.offset;
	watch->map.flush_length = length;
	watch->map.flush_refused = refused;
	if (refused)
		return;
	watch_accept(watch, start, start + length);
	watch->flushed_since_use = true;
}

void unflushed_note_barrier(void)
{
	struct watch *watch;

	for_each_watch(watch)
	{
		if (!map_needs_flushing(watch->map.access) ||
		    watch->map.access & GL_MAP_FLUSH_EXPLICIT_BIT)
			continue;
		watch->is_complete = budget_spend(watch->map.length);
		if (watch->is_complete)
			watch_accept(watch, watch->seen.start, watch->seen.end);
		watch->map.flushed = step_call();
		watch->flushed_since_use = true;
	}
}

void unflushed_note_unmap(struct watch *watch)
{
	struct journal *journal = watch->journal;
	struct bytes run = { 0 };

	if (!is_checked(watch) ||
	    !(watch->map.access & GL_MAP_FLUSH_EXPLICIT_BIT))
		return;
	for (;;) {
		run = snapshot_next_run(&watch->seen, run.end, UINT64_MAX, 1);
		if (bytes_are_none(run))
			return;
		if (!journal->leftovers)
			journal->leftovers =
				pool_alloc(sizeof(*journal->leftovers));
		if (!journal->leftovers)
			break;
		journal->leftovers->map = watch->map;
		if (!range_map_set(&journal->leftovers->ranges, run.start,
				   run.end, 1))
			break;
	}
	findings_note(
		"only the first 4096 unflushed ranges of a buffer were kept, so uses of the others were not seen");
}

void unflushed_note_write(struct journal *journal, uint64_t start, uint64_t end)
{
	struct leftovers *leftovers = journal->leftovers;

	if (!leftovers || (range_map_remove(&leftovers->ranges, start, end) &&
			   leftovers->ranges.count))
		return;
	range_map_clear(&leftovers->ranges);
	pool_free(leftovers, sizeof(*leftovers));
	journal->leftovers = NULL;
}
