// SPDX-License-Identifier: MIT
#include "cli/run/fail_each.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/sysinfo.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/run/job.h"
#include "cli/run/signals.h"

/* A rerun hangs if it takes this much longer than the first run. */
#define HANG_SECONDS 10
#define HANG_FACTOR 5
/* Where a line cannot be redrawn, progress takes at most so many. */
#define PROGRESS_LINES 10

/* Every run must get the same input, and only a file can be read again. */
static off_t prepare_input(void)
{
	struct stat input;
	int null;

	if (!fstat(STDIN_FILENO, &input) && S_ISREG(input.st_mode))
		return lseek(STDIN_FILENO, 0, SEEK_CUR);
	null = open("/dev/null", O_RDONLY);
	if (null > STDIN_FILENO) {
		dup2(null, STDIN_FILENO);
		close(null);
	}
	return 0;
}

/* Crashes are expected here, and their core files would fill the folder. */
static void forbid_core_files(void)
{
	struct rlimit limit;

	if (!getrlimit(RLIMIT_CORE, &limit)) {
		limit.rlim_cur = 0;
		setrlimit(RLIMIT_CORE, &limit);
	}
}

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

struct slot {
	struct job job;
	struct failure_point *point;
};

static void start_point(struct slot *slot, struct failure_point *point,
			const struct report *first, struct supervision how,
			off_t input_start)
{
	struct report *rerun = xzalloc(sizeof(*rerun));

	rerun->argv = first->argv;
	rerun->is_rerun = true;
	rerun->criteria = first->criteria;
	/* The failure itself would cause some, such as a GL error. */
	rerun->criteria.settings.warnings = 0;
	how.settings.fail_stack = point->hash;
	how.is_rerun = true;
	slot->point = point;
	job_start(&slot->job, &how, rerun, input_start);
}

/* False if the user's interruption may have spoilt it. */
static bool judge_point(struct failure_point *point, struct report *rerun,
			struct report *first)
{
	struct finding_list *findings = &rerun->findings;

	if (signals_interruption()) {
		report_clear(rerun);
		free(rerun);
		return false;
	}
	keep_what_is_new(rerun, first);
	point->rerun = rerun;
	point->outcome = judge(rerun, first);
	/* A program that was cut short had no chance to delete anything. */
	while (outcomes[point->outcome].is_cut_short && findings->count &&
	       finding_is_leak(findings->items[findings->count - 1]))
		findings->count--;
	first->incomplete |= rerun->incomplete;
	return true;
}

static void show_progress(const struct report *report, size_t done)
{
	size_t total = report->point_count;
	size_t bad = report_problem_count(report) - report->findings.count;
	bool redraws = isatty(STDERR_FILENO);

	if (redraws ||
	    done * PROGRESS_LINES / total > (done - 1) * PROGRESS_LINES / total)
		fprintf(stderr, "gemgl: %zu/%zu reruns done, %zu went wrong%c",
			done, total, bad,
			redraws && done < total ? '\r' : '\n');
	fflush(stderr);
}

static void try_points(struct report *report, const struct supervision *how,
		       size_t jobs, off_t input_start)
{
	struct slot *slots = xzalloc(jobs * sizeof(*slots));
	size_t started = 0, done = 0;

	for (bool busy = true; busy;) {
		int number = started ? signals_await() : 0;

		busy = false;
		for (struct slot *slot = slots; slot < slots + jobs; slot++) {
			if (number && slot->job.worker)
				kill(slot->job.worker, number);
			if (job_finish(&slot->job) &&
			    judge_point(slot->point, slot->job.session.report,
					report))
				show_progress(report, ++done);
			if (!slot->job.worker &&
			    started < report->point_count &&
			    !signals_interruption())
				start_point(slot, &report->points[started++],
					    report, *how, input_start);
			busy |= slot->job.worker != 0;
		}
	}
	free(slots);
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

/* More jobs than processors slow each other down. */
static double pick_timeout(const struct report *first, size_t jobs)
{
	double crowding = (double)jobs / MAX(get_nprocs(), 1);

	return (HANG_SECONDS +
		HANG_FACTOR * (double)first->end.duration_ns / 1e9) *
	       MAX(crowding, 1);
}

void fail_each(const struct supervision *how, struct report *report,
	       size_t jobs)
{
	struct supervision again = *how;
	off_t input_start = prepare_input();

	report->wants_points = true;
	supervise(how, report);
	if (report->end.timed_out) {
		report->point_count = 0;
		report->incomplete = true;
		report_note(
			report,
			"the program timed out with no allocation failed; raise --timeout");
		return;
	}
	jobs = MIN(jobs, report->point_count);
	if (!again.timeout)
		again.timeout = pick_timeout(report, jobs);
	if (report->point_count && !signals_interruption())
		say("rerunning for %zu allocation stack%s, up to %.1f s each",
		    report->point_count, plural(report->point_count),
		    again.timeout);

	forbid_core_files();
	try_points(report, &again, jobs, input_start);
	drop_untried(report);
}
