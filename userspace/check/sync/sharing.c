// SPDX-License-Identifier: MIT
#include "check/sync/sharing.h"

#include "check/sync/exports.h"
#include "check/sync/wording.h"

static bool is_unordered(const struct track *track, uint64_t time,
			 const void *unused)
{
	return !step_follows(track->queue, time);
}

static bool is_after(const struct track *track, uint64_t time,
		     const void *since)
{
	return time > *(const uint64_t *)since;
}

static uint64_t last_bind(const struct journal *journal)
{
	uint64_t time = step.queue->called_list;

	for_each_track(track, journal,
		       BIT(USE_BIND)) if (track->context == step.queue->number)
		time = MAX(time, track->newest);
	return time;
}

/* The rule is for share groups. An EGL image's other users have no such duty. */
static bool may_need_bind(const struct access *access)
{
	const struct journal *journal = access->journal;

	return access->route != ROUTE_DIRECT &&
	       journal->unbound_in & queue_bit(step.queue) &&
	       !journal->crosses_groups && !journal->forgot;
}

void sharing_check(const struct access *access)
{
	const struct journal *journal = access->journal;
	struct past change = journal_search(journal, CHANGES, &access->region,
					    is_unordered, NULL);
	uint64_t since;

	journal_admit_gaps(journal);
	if (change.track &&
	    !exports_excuse(change.track->queue, time_of(change.value))) {
		warn_of_unordered_change(access, &change);
		return;
	}
	if (!may_need_bind(access))
		return;
	since = last_bind(journal);
	change = journal_search(journal, CHANGES, &access->region, is_after,
				&since);
	if (change.track && change.track->context != step.queue->number)
		warn_of_stale_binding(access, &change);
}
