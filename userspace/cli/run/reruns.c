// SPDX-License-Identifier: MIT
#include "cli/run/reruns.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/sysinfo.h>
#include <unistd.h>

#include "cli/run/job.h"
#include "cli/run/signals.h"
#include "cli/support/progress.h"

/* A rerun hangs if it takes this much longer than the first run. */
#define HANG_SECONDS 10
#define HANG_FACTOR 5

struct slot {
	struct job job;
	size_t index;
};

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

bool reruns_begin(struct reruns *reruns, const struct supervision *how,
		  struct report *report, size_t jobs)
{
	reruns->first = report;
	reruns->how = *how;
	reruns->jobs = jobs;
	reruns->input_start = prepare_input();
	supervise(how, report);
	forbid_core_files();
	report->incomplete |= report->end.timed_out;
	return !report->end.timed_out;
}

double reruns_timeout(const struct reruns *reruns, size_t count)
{
	/* More jobs than processors slow each other down. */
	double crowding =
		(double)MIN(reruns->jobs, count) / MAX(get_nprocs(), 1);
	double first = (double)reruns->first->end.duration_ns / 1e9;

	if (reruns->how.timeout)
		return reruns->how.timeout;
	return (HANG_SECONDS + HANG_FACTOR * first) * MAX(crowding, 1);
}

static void start(const struct reruns *reruns, const struct rerun *rerun,
		  double timeout, struct job *job)
{
	struct report *report = xzalloc(sizeof(*report));
	struct supervision how = reruns->how;

	report->argv = reruns->first->argv;
	report->is_rerun = true;
	report->criteria = reruns->first->criteria;
	/* A failure or a fill would itself cause some, such as a GL error. */
	report->criteria.settings.warnings = 0;
	report->criteria.settings.budget = 0;
	how.terminal = NULL;
	how.settings.fail_stack = rerun->fail_stack;
	how.settings.poisoning = rerun->poisoning;
	how.timeout = timeout;
	how.is_rerun = true;
	job_start(job, &how, report, reruns->input_start);
}

static void finish(const struct reruns *reruns, struct rerun *list,
		   const struct slot *slot)
{
	struct report *report = slot->job.session.report;

	/* The user's interruption may have spoilt it. */
	if (signals_interruption()) {
		rerun_free(report);
		return;
	}
	list[slot->index].report = report;
	reruns->first->incomplete |= report->incomplete;
	if (reruns->finished)
		reruns->finished(reruns->first, slot->index, report);
}

void reruns_do(const struct reruns *reruns, struct rerun *list, size_t count)
{
	size_t jobs = MIN(reruns->jobs, count), started = 0;
	struct slot *slots = xzalloc(jobs * sizeof(*slots));

	for (bool busy = true; busy;) {
		int number = started ? signals_await() : 0;

		progress_draw();
		busy = false;
		for (struct slot *slot = slots; slot < slots + jobs; slot++) {
			if (number && slot->job.worker)
				kill(slot->job.worker, number);
			if (job_finish(&slot->job))
				finish(reruns, list, slot);
			if (!slot->job.worker && started < count &&
			    !signals_interruption()) {
				slot->index = started++;
				start(reruns, &list[slot->index],
				      reruns_timeout(reruns, count),
				      &slot->job);
			}
			busy |= slot->job.worker != 0;
		}
	}
	free(slots);
}

void rerun_free(struct report *rerun)
{
	if (rerun)
		report_clear(rerun);
	free(rerun);
}
