// SPDX-License-Identifier: MIT
#include "cli/run/poison_each.h"

#include "cli/judge/poisoned.h"
#include "cli/run/reruns.h"
#include "cli/run/signals.h"
#include "cli/support/progress.h"

#define ALL_FILLS (BIT(FILLS) - 1 - BIT(FILL_NONE))
/* Each try leaves out more, so the first output that differs can move. */
#define PICTURE_TRIES 3

struct search {
	struct reruns reruns;
	struct baseline baseline;
	struct report *report;
};

/* Some of the origins, which lie in order of hash, poisoned together. */
struct suspects {
	size_t first, end;
	uint32_t fills; /* Those not yet known to change nothing. */
	struct report *run; /* One in which the first of those did, or NULL. */
};

static struct rerun rerun_for(const struct search *search,
			      const struct suspects *suspects)
{
	const struct origin *origins = search->report->trace.origins;

	return (struct rerun){ .poisoning = {
				       .fill = __builtin_ctz(suspects->fills),
				       .first_stack =
					       origins[suspects->first].hash,
				       .last_stack =
					       origins[suspects->end - 1].hash,
			       } };
}

/* False if the user interrupted, and then none has a report. */
static bool run(struct search *search, struct rerun *list, size_t count)
{
	struct comparison *comparison = &search->report->comparison;

	progress_set(WAIT_FOR_RERUNS, "poisoning: %zu run%s done",
		     comparison->runs, plural(comparison->runs));
	reruns_do(&search->reruns, list, count);
	for (size_t i = 0; i < count; i++) {
		if (signals_interruption()) {
			rerun_free(list[i].report);
			continue;
		}
		comparison->runs++;
		if (!list[i].poisoning.fill)
			baseline_add(&search->baseline, list[i].report);
	}
	return !signals_interruption();
}

static void run_plain(struct search *search)
{
	struct rerun plain = {};

	if (run(search, &plain, 1))
		rerun_free(plain.report);
}

static bool differs(const struct search *search, const struct report *rerun)
{
	return baseline_changed_output(&search->baseline, rerun, rerun) ||
	       baseline_changed_ending(&search->baseline, rerun, rerun);
}

/* Tries their fills in turn, up to one that changes something. At most two. */
static void try_fills(struct search *search, struct suspects *all, size_t count)
{
	struct suspects *tried[2];
	struct rerun list[2];

	for (;;) {
		size_t open = 0;

		for (struct suspects *each = all; each < all + count; each++) {
			if (each->run || !each->fills)
				continue;
			list[open] = rerun_for(search, each);
			tried[open++] = each;
		}
		if (!open || !run(search, list, open))
			return;
		for (size_t i = 0; i < open; i++) {
			if (differs(search, list[i].report)) {
				tried[i]->run = list[i].report;
				continue;
			}
			rerun_free(list[i].report);
			tried[i]->fills &= tried[i]->fills - 1;
		}
	}
}

/*
 * Runs once more with the fill and without. That gets the pictures, and shows
 * whether the difference was chance.
 */
static void confirm(struct search *search, const struct suspects *suspects)
{
	const struct baseline *baseline = &search->baseline;
	const struct origin *origins = search->report->trace.origins;
	struct evidence evidence = {
		.origins = { &origins[suspects->first],
			     &origins[suspects->end - 1] },
		.fill = __builtin_ctz(suspects->fills),
		.output = baseline_changed_output(baseline, suspects->run,
						  suspects->run),
	};

	for (int tries = 1, done = false; !done; tries++) {
		const struct trace_output *wanted = evidence.output;
		struct rerun pair[] = { {}, rerun_for(search, suspects) };

		for (size_t i = 0; wanted && i < ARRAY_SIZE(pair); i++) {
			pair[i].poisoning.picture_stack = wanted->hash;
			pair[i].poisoning.picture_index = wanted->index;
		}
		if (!run(search, pair, ARRAY_SIZE(pair)))
			return;
		evidence.plain = pair[0].report;
		evidence.poisoned = pair[1].report;
		evidence.output = baseline_changed_output(
			baseline, suspects->run, evidence.poisoned);
		evidence.has_pictures = wanted && evidence.output == wanted;
		done = !evidence.output || evidence.has_pictures ||
		       tries == PICTURE_TRIES;
		if (done && (evidence.output ||
			     baseline_changed_ending(baseline, suspects->run,
						     evidence.poisoned)))
			poisoned_report(search->report, baseline, &evidence);
		rerun_free(evidence.plain);
		rerun_free(evidence.poisoned);
	}
}

/* Takes over the place of @suspects if a part of them changes something too. */
static bool narrow_to(struct search *search, struct suspects *suspects,
		      size_t first, size_t end)
{
	struct suspects part = { first, end,
				 BIT(__builtin_ctz(suspects->fills)), NULL };

	try_fills(search, &part, 1);
	if (!part.run)
		return false;
	rerun_free(suspects->run);
	*suspects = part;
	return true;
}

/*
 * Neither half changes anything alone, so it takes an origin from each. This
 * moves both ends inwards, until each is one that cannot be spared.
 */
static void narrow(struct search *search, struct suspects *suspects,
		   size_t middle)
{
	for (size_t bad = middle; suspects->first + 1 < bad;) {
		size_t first = (suspects->first + bad) / 2;

		if (!narrow_to(search, suspects, first, suspects->end))
			bad = first;
	}
	for (size_t bad = middle; bad + 1 < suspects->end;) {
		size_t end = (bad + suspects->end) / 2;

		if (!narrow_to(search, suspects, suspects->first, end))
			bad = end;
	}
}

/* Finds those among them that change something. It frees their run. */
static void halve(struct search *search, struct suspects *suspects)
{
	size_t middle = (suspects->first + suspects->end) / 2;
	struct suspects halves[] = {
		{ suspects->first, middle, suspects->fills, NULL },
		{ middle, suspects->end, suspects->fills, NULL },
	};

	/* What was learned since may have shown the difference to be chance. */
	if (!suspects->run || !differs(search, suspects->run)) {
		rerun_free(suspects->run);
		return;
	}
	if (middle > suspects->first)
		try_fills(search, halves, ARRAY_SIZE(halves));
	if (!halves[0].run && !halves[1].run) {
		narrow(search, suspects, middle);
		confirm(search, suspects);
	}
	rerun_free(suspects->run);
	halve(search, &halves[0]);
	halve(search, &halves[1]);
}

static void search_all(struct search *search)
{
	struct suspects all = { 0, search->report->trace.origin_count,
				ALL_FILLS, NULL };

	say("rerunning for %zu stack%s that left contents undefined, up to %.1f s each",
	    all.end, plural(all.end), reruns_timeout(&search->reruns, 2));
	progress_begin(WAIT_FOR_RERUNS);
	run_plain(search);
	for (try_fills(search, &all, 1); all.run; try_fills(search, &all, 1)) {
		/* That is cheaper than to halve in search of a chance. */
		run_plain(search);
		if (differs(search, all.run))
			break;
		rerun_free(all.run);
		all.run = NULL;
		all.fills &= all.fills - 1;
	}
	halve(search, &all);
	progress_end();
}

void poison_each(const struct supervision *how, struct report *report,
		 size_t jobs)
{
	struct search search = { .report = report };

	report->criteria.settings.traces = true;
	if (!reruns_begin(&search.reruns, how, report, jobs)) {
		report_note(
			report,
			"the program timed out with nothing poisoned; raise --timeout");
		return;
	}
	report->comparison.runs = 1;
	search.baseline = baseline_begin(report);
	if (report->trace.origin_count && !signals_interruption())
		search_all(&search);
	baseline_sum_up(&search.baseline, &report->comparison);
	baseline_end(&search.baseline);
	if (signals_interruption()) {
		report_note(report, "interrupted after %zu runs",
			    report->comparison.runs);
		report->incomplete = true;
	}
}
