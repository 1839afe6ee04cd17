// SPDX-License-Identifier: MIT
#include "cli/data/report.h"

#include <search.h>
#include <stdarg.h>
#include <string.h>
#include <sys/wait.h>

const struct outcome_info outcomes[OUTCOMES] = {
	[OUTCOME_OK] = { .name = "ok" },
	[OUTCOME_NOT_REACHED] = { .name = "not-reached" },
	[OUTCOME_INCONCLUSIVE] = { .name = "inconclusive" },
	[OUTCOME_MISUSE] = { .name = "misuse", .is_finding = true },
	[OUTCOME_LEAK] = { .name = "leak", .is_finding = true },
	[OUTCOME_CRASH] = { .name = "crash",
			    .is_finding = true,
			    .is_cut_short = true },
	[OUTCOME_HANG] = { .name = "hang",
			   .is_finding = true,
			   .is_cut_short = true },
};

static struct finding_list *list_for(struct report *report,
				     const struct finding *finding)
{
	if (finding->kind == FINDING_CRASH &&
	    !finding->details.crash.follows_failure)
		return &report->crashes;
	if (finding->is_probe)
		return &report->probes;
	return finding->is_warning ? &report->warnings : &report->findings;
}

void report_add_finding(struct report *report, struct finding *finding)
{
	struct finding *first;

	first = tree_find(&report->finding_tree, finding, finding_compare);
	if (!first) {
		first = tree_add(&report->finding_tree, finding,
				 sizeof(*finding), finding_compare);
		finding_list_add(list_for(report, finding), first);
		return;
	}
	finding_merge(first, finding);
	finding_clear(finding);
}

void report_note(struct report *report, const char *format, ...)
{
	char note[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(note, sizeof(note), format, args);
	va_end(args);
	text_set_add(&report->notes, note);
}

static int by_importance(const void *left, const void *right)
{
	return finding_compare_importance(*(struct finding *const *)left,
					  *(struct finding *const *)right);
}

static int points_by_ordinal(const void *left, const void *right)
{
	const struct failure_point *a = left, *b = right;

	return COMPARE(a->ordinal, b->ordinal);
}

static int points_by_stack(const void *left, const void *right)
{
	const struct failure_point *a = left, *b = right;

	return COMPARE((uintptr_t)a->stack->essence,
		       (uintptr_t)b->stack->essence);
}

static int points_by_hash(const void *left, const void *right)
{
	const struct failure_point *a = left, *b = right;

	return COMPARE(a->hash, b->hash);
}

/* Of those that compare as equal, keeps the earliest. */
static void thin_out_points(struct report *report, compare_fn compare)
{
	struct failure_point *points = report->points;
	size_t kept = 0;

	ARRAY_SORT(points, report->point_count, compare);
	for (size_t i = 0; i < report->point_count; i++) {
		if (!kept || compare(&points[kept - 1], &points[i]))
			points[kept++] = points[i];
		else if (points[i].ordinal < points[kept - 1].ordinal)
			points[kept - 1] = points[i];
	}
	report->point_count = kept;
}

void report_sort_findings(struct report *report)
{
	finding_list_sort(&report->findings, by_importance);
	finding_list_sort(&report->warnings, by_importance);
}

void report_finish(struct report *report)
{
	report_sort_findings(report);
	report->peak_site_count =
		peak_sites_merge(report->peak_sites, report->peak_site_count);
	trace_finish(&report->trace);
	thin_out_points(report, points_by_hash);
	thin_out_points(report, points_by_stack);
	ARRAY_SORT(report->points, report->point_count, points_by_ordinal);
}

void report_clear_peak_sites(struct report *report)
{
	peak_sites_free(report->peak_sites, report->peak_site_count);
	report->peak_sites = NULL;
	report->peak_site_count = 0;
}

static void clear_process(struct process *process)
{
	free(process->program);
	free(process->name);
	for (char **word = process->arguments; word && *word; word++)
		free(*word);
	free(process->arguments);
	free(process->memory.samples);
	free(process->image_memory.samples);
	for (enum kind kind = 0; kind < KIND_COUNT; kind++)
		free(process->objects[kind].samples);
}

static void clear_one(struct report *report)
{
	tdestroy(report->finding_tree, finding_free);
	free(report->findings.items);
	free(report->warnings.items);
	free(report->crashes.items);
	free(report->probes.items);
	free(report->failed_allocation);
	for (size_t i = 0; i < report->process_count; i++)
		clear_process(&report->processes[i]);
	free(report->processes);
	report_clear_peak_sites(report);
	free(report->points);
	trace_clear(&report->trace);
	comparison_clear(&report->comparison);
	text_set_clear(&report->notes);
	for (size_t i = 0; i < report->unchecked_count; i++)
		unchecked_clear(&report->unchecked[i]);
	free(report->unchecked);
	*report = (struct report){};
}

void report_clear(struct report *report)
{
	for (size_t i = 0; i < report->point_count; i++) {
		if (report->points[i].rerun)
			clear_one(report->points[i].rerun);
		free(report->points[i].rerun);
	}
	clear_one(report);
}

size_t report_problem_count(const struct report *report)
{
	size_t count = report->findings.count;

	for (size_t i = 0; i < report->point_count; i++)
		count += outcomes[report->points[i].outcome].is_finding;
	return count;
}

size_t report_unchecked_count(const struct report *report)
{
	return report->unchecked_count + report->unnamed_unchecked;
}

/* Where leaks are judged, they show what a short run cannot. */
bool report_misses_growth(const struct report *report)
{
	return report->criteria.settings.growth && !report->growth_judged &&
	       report->process_count &&
	       (report->end.stop_ns || report->criteria.leaks != LEAKS_ALL);
}

const struct process *report_peak(const struct report *report)
{
	const struct process *process =
		report->process_count ?
			&report->processes[report->peak_process] :
			NULL;

	return process && process->peak_bytes ? process : NULL;
}

uint64_t report_created(const struct report *report, uint32_t kind_set)
{
	uint64_t count = 0;

	for (size_t i = 0; i < report->process_count; i++)
		for (enum kind kind = 0; kind < KIND_COUNT; kind++)
			if (kind_set & BIT(kind))
				count += report->processes[i]
						 .kinds[kind]
						 .created;
	return count;
}

struct short_text report_ending(const struct report *report)
{
	struct short_text ending = { "timed out" };
	int status = report->end.wait_status;

	if (report->end.timed_out)
		return ending;
	if (report->end.stop_ns)
		return (struct short_text){ "stopped" };
	if (WIFSIGNALED(status))
		return text_signal(WTERMSIG(status));
	snprintf(ending.text, sizeof(ending.text), "exit %d",
		 WEXITSTATUS(status));
	return ending;
}
