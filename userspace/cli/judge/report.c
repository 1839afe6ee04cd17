// SPDX-License-Identifier: MIT
#include "cli/judge/report.h"

#include <search.h>
#include <stdarg.h>
#include <string.h>
#include <sys/wait.h>

const char *const outcome_names[OUTCOMES] = {
	[OUTCOME_OK] = "ok",	     [OUTCOME_NOT_REACHED] = "not-reached",
	[OUTCOME_MISUSE] = "misuse", [OUTCOME_LEAK] = "leak",
	[OUTCOME_CRASH] = "crash",   [OUTCOME_HANG] = "hang",
};

void report_add_finding(struct report *report, struct finding *finding)
{
	struct finding *first;

	if (finding_is_leak(finding) &&
	    report->criteria.leaks >
		    (finding->growing ? LEAKS_GROWING : LEAKS_ALL)) {
		report->ignored_leaks += finding->count;
		finding_clear(finding);
		return;
	}
	if (suppressions_match(report->criteria.suppressions, finding)) {
		report->suppressed += finding->count;
		finding_clear(finding);
		return;
	}
	first = tree_find(&report->finding_tree, finding, finding_compare);
	if (!first) {
		first = tree_add(&report->finding_tree, finding,
				 sizeof(*finding), finding_compare);
		finding_list_add(finding->kind == FINDING_CRASH &&
						 !finding->follows_failure ?
					 &report->crashes :
					 &report->findings,
				 first);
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

static int holders_by_stack(const void *left, const void *right)
{
	const struct peak_holder *a = left, *b = right;
	int order = COMPARE(a->object, b->object);

	return order ? order :
		       COMPARE((uintptr_t)a->created->essence,
			       (uintptr_t)b->created->essence);
}

static int holders_by_bytes(const void *left, const void *right)
{
	const struct peak_holder *a = left, *b = right;

	return COMPARE(b->usage.bytes, a->usage.bytes);
}

static void finish_holders(struct report *report)
{
	struct peak_holder *holders = report->holders;
	size_t kept = 0;

	ARRAY_SORT(holders, report->holder_count, holders_by_stack);
	for (size_t i = 0; i < report->holder_count; i++) {
		if (!kept ||
		    holders_by_stack(&holders[kept - 1], &holders[i])) {
			holders[kept++] = holders[i];
			continue;
		}
		holders[kept - 1].usage.objects += holders[i].usage.objects;
		holders[kept - 1].usage.bytes += holders[i].usage.bytes;
		free(holders[i].label);
	}
	report->holder_count = kept;
	ARRAY_SORT(holders, kept, holders_by_bytes);
}

static int sites_by_ordinal(const void *left, const void *right)
{
	const struct site *a = left, *b = right;

	return COMPARE(a->ordinal, b->ordinal);
}

static int sites_by_stack(const void *left, const void *right)
{
	const struct site *a = left, *b = right;

	return COMPARE((uintptr_t)a->stack->essence,
		       (uintptr_t)b->stack->essence);
}

static int sites_by_hash(const void *left, const void *right)
{
	const struct site *a = left, *b = right;

	return COMPARE(a->hash, b->hash);
}

/* Of those that compare as equal, keeps the earliest. */
static void thin_out_sites(struct report *report, compare_fn compare)
{
	struct site *sites = report->sites;
	size_t kept = 0;

	ARRAY_SORT(sites, report->site_count, compare);
	for (size_t i = 0; i < report->site_count; i++) {
		if (!kept || compare(&sites[kept - 1], &sites[i]))
			sites[kept++] = sites[i];
		else if (sites[i].ordinal < sites[kept - 1].ordinal)
			sites[kept - 1] = sites[i];
	}
	report->site_count = kept;
}

void report_finish(struct report *report)
{
	finding_list_sort(&report->findings, by_importance);
	finish_holders(report);
	thin_out_sites(report, sites_by_hash);
	thin_out_sites(report, sites_by_stack);
	ARRAY_SORT(report->sites, report->site_count, sites_by_ordinal);
}

void report_clear_holders(struct report *report)
{
	for (size_t i = 0; i < report->holder_count; i++)
		free(report->holders[i].label);
	free(report->holders);
	report->holders = NULL;
	report->holder_count = 0;
}

static void free_finding(void *finding)
{
	if (finding)
		finding_clear(finding);
	free(finding);
}

static void clear_process(struct process *process)
{
	free(process->program);
	free(process->memory.samples);
	free(process->image_memory.samples);
	for (enum kind kind = 0; kind < KIND_COUNT; kind++)
		free(process->objects[kind].samples);
}

static void clear_one(struct report *report)
{
	tdestroy(report->finding_tree, free_finding);
	free(report->findings.items);
	free(report->crashes.items);
	free_finding(report->failed_allocation);
	for (size_t i = 0; i < report->process_count; i++)
		clear_process(&report->processes[i]);
	free(report->processes);
	report_clear_holders(report);
	free(report->sites);
	text_set_clear(&report->notes);
	*report = (struct report){};
}

void report_clear(struct report *report)
{
	for (size_t i = 0; i < report->site_count; i++) {
		if (report->sites[i].rerun)
			clear_one(report->sites[i].rerun);
		free(report->sites[i].rerun);
	}
	clear_one(report);
}

size_t report_problem_count(const struct report *report)
{
	size_t count = report->findings.count;

	for (size_t i = 0; i < report->site_count; i++)
		count += report->sites[i].outcome >= OUTCOME_MISUSE;
	return count;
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
