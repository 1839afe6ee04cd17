// SPDX-License-Identifier: MIT
#include "check/sync/unflushed.h"

#include <GL/gl.h>

#include "check/record/findings.h"
#include "check/journal/budget.h"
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

static bool is_checked(const struct shadow *shadow)
{
	return shadow && shadow->is_complete && !shadow->unsettled_by &&
	       map_needs_flushing(shadow->map.access);
}

static void check_shadow(const struct shadow *shadow,
			 const struct access *access)
{
	struct region region = access->region;
	struct bytes changed;

	/* The rest of an array may be data for later, while flushes do come. */
	if (shadow->flushed_since_use || access->route == ROUTE_ATTRIBUTE ||
	    (access->certain_end < region.end &&
	     !budget_spend(region.end - region.start)))
		region.end = access->certain_end;
	changed = snapshot_changes(&shadow->seen, &region);
	if (!bytes_are_none(changed))
		warn_of_unflushed(access, &shadow->map, changed);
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

	if (is_checked(journal->shadow))
		check_shadow(journal->shadow, access);
	if (journal->leftovers)
		check_leftovers(journal->leftovers, access);
}

void unflushed_note_flush(struct journal *journal, uint64_t start,
			  uint64_t length, bool refused)
{
	struct shadow *shadow = journal->shadow;

	if (!refused)
		unflushed_note_write(journal, start, start + length);
	if (!shadow)
		return;
	shadow->map.flushed = step_call();
	shadow->map.flush_offset = start - shadow->map.offset;
	shadow->map.flush_length = length;
	shadow->map.flush_refused = refused;
	if (refused)
		return;
	shadow_accept(shadow, start, start + length);
	shadow->flushed_since_use = true;
}

void unflushed_note_barrier(void)
{
	struct shadow *shadow;

	for_each_shadow(shadow)
	{
		if (!map_needs_flushing(shadow->map.access) ||
		    shadow->map.access & GL_MAP_FLUSH_EXPLICIT_BIT)
			continue;
		shadow->is_complete = budget_spend(shadow->map.length);
		if (shadow->is_complete)
			shadow_accept(shadow, shadow->seen.start,
				      shadow->seen.end);
		shadow->map.flushed = step_call();
		shadow->flushed_since_use = true;
	}
}

void unflushed_note_unmap(struct shadow *shadow)
{
	struct journal *journal = shadow->journal;
	struct bytes run = { 0 };

	if (!is_checked(shadow) ||
	    !(shadow->map.access & GL_MAP_FLUSH_EXPLICIT_BIT))
		return;
	for (;;) {
		run = snapshot_next_run(&shadow->seen, run.end, UINT64_MAX, 1);
		if (bytes_are_none(run))
			return;
		if (!journal->leftovers)
			journal->leftovers =
				pool_alloc(sizeof(*journal->leftovers));
		if (!journal->leftovers)
			break;
		journal->leftovers->map = shadow->map;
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
