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

static void merge_sets(struct text_set *into, const struct text_set *from)
{
	for (size_t i = 0; i < from->count; i++)
		text_set_add(into, from->items[i]);
	into->has_more |= from->has_more;
}

void report_add_finding(struct report *report, struct finding *finding)
{
	struct finding *first;

	if (suppressions_match(report->suppressions, finding)) {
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
	first->count += finding->count;
	first->bytes += finding->bytes;
	if (!first->stacks[STACK_ALLOCATED])
		first->stacks[STACK_ALLOCATED] =
			finding->stacks[STACK_ALLOCATED];
	merge_sets(&first->labels, &finding->labels);
	merge_sets(&first->others, &finding->others);
	merge_sets(&first->processes, &finding->processes);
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

static int first_line(const struct finding *finding)
{
	for (int role = 0; role < STACK_ROLES; role++)
		if (finding->stacks[role] && finding->stacks[role]->depth)
			return finding->stacks[role]->frames[0].line;
	return 0;
}

/* Misuse first, as it is often the cause of the leaks. Then largest first. */
static int by_importance(const void *left, const void *right)
{
	const struct finding *a = *(struct finding *const *)left;
	const struct finding *b = *(struct finding *const *)right;
	int order = COMPARE(a->kind, b->kind);

	if (finding_is_leak(a) && finding_is_leak(b) && a->bytes != b->bytes)
		order = COMPARE(b->bytes, a->bytes);
	if (!order)
		order = COMPARE(b->count, a->count);
	return order ? order : COMPARE(first_line(a), first_line(b));
}

static int holders_by_stack(const void *left, const void *right)
{
	const struct peak_holder *a = left, *b = right;

	return COMPARE((uintptr_t)a->created, (uintptr_t)b->created);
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
		if (!kept || holders[kept - 1].created != holders[i].created) {
			holders[kept++] = holders[i];
			continue;
		}
		holders[kept - 1].usage.buffers += holders[i].usage.buffers;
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
	int order = COMPARE((uintptr_t)a->stack, (uintptr_t)b->stack);

	return order ? order : sites_by_ordinal(left, right);
}

static void finish_sites(struct report *report)
{
	struct site *sites = report->sites;
	size_t kept = 0;

	ARRAY_SORT(sites, report->site_count, sites_by_stack);
	for (size_t i = 0; i < report->site_count; i++)
		if (!kept || sites[kept - 1].stack != sites[i].stack)
			sites[kept++] = sites[i];
	report->site_count = kept;
	ARRAY_SORT(sites, kept, sites_by_ordinal);
}

void report_finish(struct report *report)
{
	finding_list_sort(&report->findings, by_importance);
	finish_holders(report);
	finish_sites(report);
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

static void clear_one(struct report *report)
{
	tdestroy(report->finding_tree, free_finding);
	free(report->findings.items);
	free(report->crashes.items);
	free_finding(report->failed_allocation);
	for (size_t i = 0; i < report->process_count; i++) {
		free(report->processes[i].program);
		free(report->processes[i].samples);
	}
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

	return process && process->peak.bytes ? process : NULL;
}

uint64_t report_buffers_created(const struct report *report)
{
	uint64_t count = 0;

	for (size_t i = 0; i < report->process_count; i++)
		count += report->processes[i].buffers_created;
	return count;
}

struct short_text report_ending(const struct report *report)
{
	struct short_text ending = { "timed out" };
	int status = report->wait_status;

	if (report->timed_out)
		return ending;
	if (WIFSIGNALED(status))
		return text_signal(WTERMSIG(status));
	snprintf(ending.text, sizeof(ending.text), "exit %d",
		 WEXITSTATUS(status));
	return ending;
}
