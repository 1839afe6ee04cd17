// SPDX-License-Identifier: MIT
#include "cli/run/fail_each.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/run/supervise.h"

/* A rerun hangs if it takes this much longer than the first run. */
#define HANG_SECONDS 10
#define HANG_FACTOR 5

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
	crash.follows_failure = false;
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
		} else if (!known || known->count < finding->count) {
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
	if (WIFSIGNALED(rerun->wait_status))
		return !WIFSIGNALED(first->wait_status) ||
		       WTERMSIG(first->wait_status) !=
			       WTERMSIG(rerun->wait_status);
	/* A script around the program may hide its status, but not this. */
	return all_exited(first) &&
	       !(rerun->failed_process_flags & LEDGER_EXITED);
}

static enum outcome judge(const struct report *rerun,
			  const struct report *first)
{
	if (!rerun->failed_allocation)
		return OUTCOME_NOT_REACHED;
	if (rerun->timed_out)
		return OUTCOME_HANG;
	if (crashed(rerun, first))
		return OUTCOME_CRASH;
	for (size_t i = 0; i < rerun->findings.count; i++)
		if (finding_is_leak(rerun->findings.items[i]))
			return OUTCOME_LEAK;
	return rerun->findings.count ? OUTCOME_MISUSE : OUTCOME_OK;
}

static void try_site(struct site *site, struct report *first, double timeout)
{
	const struct supervision how = {
		.settings = { .check = true, .fail_stack = site->hash },
		.timeout = timeout,
		.is_rerun = true,
	};
	struct report *rerun = xzalloc(sizeof(*rerun));

	rerun->argv = first->argv;
	rerun->suppressions = first->suppressions;
	supervise(&how, rerun);
	if (supervise_interruption()) {
		report_clear(rerun);
		free(rerun);
		return;
	}
	keep_what_is_new(rerun, first);
	site->rerun = rerun;
	site->outcome = judge(rerun, first);
	/* A program that was cut short had no chance to delete anything. */
	while (site->outcome >= OUTCOME_CRASH && rerun->findings.count &&
	       finding_is_leak(
		       rerun->findings.items[rerun->findings.count - 1]))
		rerun->findings.count--;
	first->incomplete |= rerun->incomplete;
}

void fail_each(struct report *report, double timeout)
{
	const struct supervision how = { .settings.check = true,
					 .timeout = timeout };
	off_t input_start = prepare_input();
	size_t tried = 0;

	report->wants_sites = true;
	supervise(&how, report);
	if (report->timed_out) {
		report->site_count = 0;
		report->incomplete = true;
		report_note(
			report,
			"the program timed out with no allocation failed; raise --timeout");
		return;
	}
	if (!timeout)
		timeout = HANG_SECONDS +
			  HANG_FACTOR * (double)report->duration_ns / 1e9;
	if (report->site_count && !supervise_interruption())
		say("rerunning for %zu allocation stack%s, up to %.1f s each",
		    report->site_count, plural(report->site_count), timeout);

	forbid_core_files();
	while (tried < report->site_count && !supervise_interruption()) {
		if (isatty(STDERR_FILENO))
			fprintf(stderr, "%zu/%zu\r", tried + 1,
				report->site_count);
		lseek(STDIN_FILENO, input_start, SEEK_SET);
		try_site(&report->sites[tried], report, timeout);
		tried += report->sites[tried].rerun != NULL;
	}
	if (tried < report->site_count) {
		report_note(report, "interrupted after %zu of %zu reruns",
			    tried, report->site_count);
		report->site_count = tried;
		report->incomplete = true;
	}
}
