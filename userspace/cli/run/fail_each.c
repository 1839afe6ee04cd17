// SPDX-License-Identifier: MIT
#include "cli/run/fail_each.h"

#include <sys/wait.h>
#include <unistd.h>

#include "cli/run/reruns.h"
#include "cli/run/signals.h"
#include "cli/support/progress.h"

/* Where a line cannot be redrawn, progress takes at most so many. */
#define PROGRESS_LINES 10
#define PROGRESS "%zu/%zu reruns done, %zu went wrong"

static bool crashes_anyway(const struct report *first, struct finding crash)
{
	crash.details.crash.follows_failure = false;
	crash.object = NO_OBJECT;
	return tree_find(&first->finding_tree, &crash, finding_compare);
}

/* A crash that the failure caused is the rerun's outcome, and is kept apart. */
static void keep_what_is_new(struct report *rerun, const struct report *first)
{
	size_t kept = 0;

	rerun->crashes.count = 0;
	for (size_t i = 0; i < rerun->findings.count; i++) {
		struct finding *finding = rerun->findings.items[i];
		const struct finding *known = tree_find(
			&first->finding_tree, finding, finding_compare);

		if (finding->kind == FINDING_CRASH) {
			if (!crashes_anyway(first, *finding))
				finding_list_add(&rerun->crashes, finding);
		} else if (finding->kind != FINDING_GROWTH &&
			   (!known || known->count < finding->count)) {
			rerun->findings.items[kept++] = finding;
		}
	}
	rerun->findings.count = kept;
}

static bool all_exited(const struct report *report)
{
	for (size_t i = 0; i < report->process_count; i++)
		if (!(report->processes[i].flags & LEDGER_EXITED))
			return false;
	return true;
}

static bool crashed(const struct report *rerun, const struct report *first)
{
	if (rerun->crashes.count)
		return true;
	if (rerun->end.stop_ns)
		return false;
	if (WIFSIGNALED(rerun->end.wait_status))
		return !WIFSIGNALED(first->end.wait_status) ||
		       WTERMSIG(first->end.wait_status) !=
			       WTERMSIG(rerun->end.wait_status);
	/* A script around the program may hide its status, but not this. */
	return all_exited(first) &&
	       !(rerun->failed_allocation->process_flags & LEDGER_EXITED);
}

/* It would have anyway, but the failure may have made that come sooner. */
static bool crashed_as_before(const struct report *rerun)
{
	return rerun->failed_allocation->process_flags &
		       (LEDGER_CRASHED | LEDGER_ABORTING | LEDGER_FAULTED) ||
	       (!rerun->end.stop_ns && WIFSIGNALED(rerun->end.wait_status));
}

static enum outcome judge(const struct report *rerun,
			  const struct report *first)
{
	if (!rerun->failed_allocation)
		return OUTCOME_NOT_REACHED;
	if (rerun->end.timed_out)
		return OUTCOME_HANG;
	if (crashed(rerun, first))
		return OUTCOME_CRASH;
	for (size_t i = 0; i < rerun->findings.count; i++)
		if (finding_is_leak(rerun->findings.items[i]))
			return OUTCOME_LEAK;
	if (rerun->findings.count)
		return OUTCOME_MISUSE;
	return crashed_as_before(rerun) ? OUTCOME_INCONCLUSIVE : OUTCOME_OK;
}

static void judge_point(struct failure_point *point, struct report *rerun,
			struct report *first)
{
	struct finding_list *findings = &rerun->findings;

	keep_what_is_new(rerun, first);
	point->rerun = rerun;
	point->outcome = judge(rerun, first);
	/* A program that was cut short had no chance to delete anything. */
	while (outcomes[point->outcome].is_cut_short && findings->count &&
	       finding_is_leak(findings->items[findings->count - 1]))
		findings->count--;
}

static void show_progress(const struct report *report)
{
	size_t total = report->point_count, done = 0;
	size_t bad = report_problem_count(report) - report->findings.count;

	for (size_t i = 0; i < total; i++)
		done += report->points[i].rerun != NULL;
	if (done == total || (done && !isatty(STDERR_FILENO) &&
			      done * PROGRESS_LINES / total >
				      (done - 1) * PROGRESS_LINES / total))
		say(PROGRESS, done, total, bad);
	else
		progress_set(WAIT_FOR_RERUNS, PROGRESS, done, total, bad);
}

static void finish_point(struct report *first, size_t index,
			 struct report *rerun)
{
	judge_point(&first->points[index], rerun, first);
	show_progress(first);
}

static void drop_untried(struct report *report)
{
	size_t tried = 0;

	for (size_t i = 0; i < report->point_count; i++)
		if (report->points[i].rerun)
			report->points[tried++] = report->points[i];
	if (tried == report->point_count)
		return;
	report_note(report, "interrupted after %zu of %zu reruns", tried,
		    report->point_count);
	report->point_count = tried;
	report->incomplete = true;
}

void fail_each(const struct supervision *how, struct report *report,
	       size_t jobs)
{
	struct reruns reruns = { .finished = finish_point };
	struct rerun *list;
	size_t count;

	report->wants_points = true;
	if (!reruns_begin(&reruns, how, report, jobs)) {
		report->point_count = 0;
		report_note(
			report,
			"the program timed out with no allocation failed; raise --timeout");
		return;
	}
	count = report->point_count;
	if (!count)
		return;
	if (!signals_interruption())
		say("rerunning for %zu allocation stack%s, up to %.1f s each",
		    count, plural(count), reruns_timeout(&reruns, count));

	list = xzalloc(count * sizeof(*list));
	for (size_t i = 0; i < count; i++)
		list[i].fail_stack = report->points[i].hash;
	progress_begin(WAIT_FOR_RERUNS);
	show_progress(report);
	reruns_do(&reruns, list, count);
	progress_end();
	free(list);
	drop_untried(report);
}
