// SPDX-License-Identifier: MIT
#include "cli/run/run.h"

#include <errno.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/judge/verdict.h"
#include "cli/report/write.h"
#include "cli/run/fail_each.h"
#include "cli/run/files.h"
#include "cli/run/launch.h"
#include "cli/run/options.h"
#include "cli/run/poison_each.h"
#include "cli/run/signals.h"
#include "cli/support/status.h"

static struct run_options *options;
static struct terminal terminal;

/* Under --strict, what was not looked at cannot pass. */
static bool is_too_little_for_strict(const struct report *report)
{
	/* A signal fails the job too, and says more. */
	if (!report->criteria.is_fully_strict ||
	    (WIFSIGNALED(report->end.wait_status) && !report->end.stop_ns))
		return false;
	if (report->incomplete || report_unchecked_count(report))
		return true;
	if (report->saw_gl || report->criteria.allows_no_gl)
		return false;
	say("--strict fails a run that uses no GL; --allow-no-gl lets it pass");
	return true;
}

/* Writes the reports, and gives the wait status to end with. */
static int conclude(const struct report *report)
{
	uint64_t fail_ordinal = options->how.settings.fail_ordinal;
	bool written;

	if (fail_ordinal)
		report_write_failed_allocation(report, fail_ordinal, &terminal);
	if (options->how.settings.check)
		report_write_text(report, &terminal);
	else
		report_write_findings(report, &terminal);
	written = files_write(options, report);

	if (options->error_exitcode && report_problem_count(report))
		return W_EXITCODE((int)options->error_exitcode, 0);
	if (options_rerun(options) && signals_interruption())
		return W_EXITCODE(0, signals_interruption());
	/* CI must not take a check that could not be done for a pass. */
	if (!written || report->end.timed_out ||
	    (options->error_exitcode && report->incomplete) ||
	    is_too_little_for_strict(report))
		return W_EXITCODE(EXIT_GEMGL_FAILED, 0);
	return report->end.stop_ns ? 0 : report->end.wait_status;
}

static int run_main(char **program)
{
	struct report report = {};
	int wait_status;

	options = options_finish(program);
	report.argv = options->program;
	report.criteria = options->criteria;
	launch_select_gemgl();
	if (!options->how.settings.check &&
	    !options->how.settings.fail_ordinal) {
		execvp(report.argv[0], report.argv);
		return launch_explain(report.argv[0], errno);
	}

	/* Whole lines, so that they do not mix with a straggler's. */
	setvbuf(stderr, NULL, _IOLBF, 0);
	launch_select_checker(report.criteria.settings.kinds !=
			      BIT(KIND_BUFFER));
	files_prepare(options);
	terminal = (struct terminal){ stderr, terminal_wants_colour(stderr),
				      options->verbose };
	if (options->is_live || options->criteria.settings.breaks)
		options->how.terminal = &terminal;
	if (options->vram && options->criteria.settings.budget >= options->vram)
		report_note(
			&report,
			"--budget cannot be exceeded, as --vram allows no more");
	if (options->fail_each)
		fail_each(&options->how, &report, options->jobs);
	else if (options->poison_each)
		poison_each(&options->how, &report, options->jobs);
	else
		supervise(&options->how, &report);
	signals_begin_work(NULL);
	verdict_finish(&report);
	wait_status = conclude(&report);
	signals_end_work();
	/* The program was not there to take it. A repeat changes nothing. */
	if (signals_pending_stop() && !signals_interruption())
		wait_status = W_EXITCODE(0, signals_pending_stop());
	report_clear(&report);
	supervise_exit_like(wait_status);
}

const struct command check_command = {
	.name = "check",
	.summary = "Find a program's leaks, growth and misuse of GL objects",
	.usage = "gemgl check [options] -- PROGRAM [ARGS]",
	.description =
		"Finds leaks, growth and misuse of GL objects in an unmodified program and its\n"
		"child processes. It is 'gemgl run --check --objects all --error-exitcode 1'.\n"
		"Build the program with -g to get source lines.\n",
	.options = run_option_table,
	.set_defaults = options_preset_check,
	.main = run_main,
};

const struct command run_command = {
	.name = "run",
	.summary = "Run a program on gemgl, capped or checked as you ask",
	.usage = "gemgl run [options] -- PROGRAM [ARGS]",
	.description =
		"Runs an unmodified program and its child processes on gemgl, and passes on\n"
		"its exit status and signals. Without --objects, only buffers are counted,\n"
		"capped and checked; 'gemgl check' looks at everything.\n",
	.options = run_option_table,
	.set_defaults = options_preset_run,
	.main = run_main,
};
