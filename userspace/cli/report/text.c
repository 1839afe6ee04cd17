// SPDX-License-Identifier: MIT
#include <inttypes.h>
#include <sys/wait.h>

#include "cli/report/write.h"

#define FRAMES_IN_TABLE 3

static void write_text(FILE *out, const char *text)
{
	text_write(out, TEXT_TERMINAL, text);
}

static void write_frame(FILE *out, const struct frame *frame)
{
	char *location = frame_location(frame);

	write_text(out, frame->function ? frame->function : "??");
	fputs(" (", out);
	write_text(out, location);
	fputc(')', out);
	free(location);
}

static void write_stack(FILE *out, const char *caption,
			const struct stack *stack)
{
	if (!stack)
		return;
	fprintf(out, "  %s:\n", caption);
	for (size_t i = 0; i < stack->depth; i++) {
		fputs("    ", out);
		write_frame(out, &stack->frames[i]);
		fputc('\n', out);
	}
}

static void write_finding(FILE *out, const struct report *report,
			  const struct finding *finding)
{
	const struct text_set *processes = &finding->processes;
	char *message = finding_message(finding);

	fprintf(out, "gemgl: %s: ", finding_kind_names[finding->kind]);
	write_text(out, message);
	fputc('\n', out);
	free(message);
	if (report->process_count > 1) {
		for (size_t i = 0; i < processes->count; i++) {
			fputs(i ? ", " : "  in ", out);
			write_text(out, processes->items[i]);
		}
		fputs(processes->has_more ? " and more\n" : "\n", out);
	}
	for (int role = 0; role < STACK_ROLES; role++)
		write_stack(out, finding_stack_caption(finding, role),
			    finding->stacks[role]);
	fprintf(out, "  %s\n\n", finding_advice(finding));
}

static void write_findings(FILE *out, const struct report *report)
{
	for (size_t i = 0; i < report->findings.count; i++)
		write_finding(out, report, report->findings.items[i]);
	for (size_t i = 0; i < report->crashes.count; i++)
		write_finding(out, report, report->crashes.items[i]);
}

static void write_site_details(FILE *out, const struct site *site)
{
	fprintf(out, "gemgl: with allocation %" PRIu64 " failed: %s (%s)\n",
		site->ordinal, outcome_names[site->outcome],
		report_ending(site->rerun).text);
	write_stack(out, "failed at", site->stack);
	fputc('\n', out);
	write_findings(out, site->rerun);
}

static void write_site_row(FILE *out, const struct site *site)
{
	const struct stack *stack = site->stack;

	fprintf(out, "%10" PRIu64 "  %-11s  %-9s  %10s  ", site->ordinal,
		outcome_names[site->outcome], report_ending(site->rerun).text,
		text_size(site->size).text);
	for (size_t i = 0; i < stack->depth && i < FRAMES_IN_TABLE; i++) {
		fputs(i ? " < " : "", out);
		write_frame(out, &stack->frames[i]);
	}
	fputc('\n', out);
}

static void write_sites(FILE *out, const struct report *report)
{
	if (!report->site_count) {
		fputs("gemgl: there was no allocation to fail\n", out);
		return;
	}
	for (size_t i = 0; i < report->site_count; i++)
		if (report->sites[i].outcome >= OUTCOME_MISUSE)
			write_site_details(out, &report->sites[i]);
	fprintf(out, "%10s  %-11s  %-9s  %10s  %s\n", "ALLOCATION", "OUTCOME",
		"ENDED", "SIZE", "STACK");
	for (size_t i = 0; i < report->site_count; i++)
		write_site_row(out, &report->sites[i]);
	fputc('\n', out);
}

static void write_summary(FILE *out, const struct report *report)
{
	const struct process *peak = report_peak(report);
	uint64_t buffers = report_buffers_created(report);
	size_t problems = report_problem_count(report);

	if (problems)
		fprintf(out, "gemgl: %zu finding%s", problems,
			plural(problems));
	else
		fputs("gemgl: no findings", out);
	if (report->suppressed)
		fprintf(out, " (%" PRIu64 " suppressed)", report->suppressed);
	if (!report->process_count) {
		fputs("; no use of GL buffers was seen\n", out);
		return;
	}
	fprintf(out, "; %" PRIu64 " buffer%s created", buffers,
		plural(buffers));
	if (report->process_count > 1)
		fprintf(out, " in %zu processes", report->process_count);
	fprintf(out, ", peak %s\n",
		text_size(peak ? peak->peak.bytes : 0).text);
}

void report_write_text(const struct report *report, FILE *out)
{
	write_findings(out, report);
	if (report->wants_sites && !report->timed_out)
		write_sites(out, report);
	for (size_t i = 0; i < report->notes.count; i++) {
		fputs("gemgl: note: ", out);
		write_text(out, report->notes.items[i]);
		fputc('\n', out);
	}
	if (WIFSIGNALED(report->wait_status) && !report->timed_out)
		fprintf(out, "gemgl: the program was ended by %s\n",
			report_ending(report).text);
	write_summary(out, report);
}

void report_write_crashes(const struct report *report, FILE *out)
{
	write_findings(out, report);
}

void report_write_failed_allocation(const struct report *report,
				    uint64_t ordinal, FILE *out)
{
	const struct finding *failed = report->failed_allocation;

	if (report->allocations < ordinal) {
		fprintf(out,
			"gemgl: allocation %" PRIu64
			" was not reached: the program made %" PRIu64 "\n",
			ordinal, report->allocations);
	} else if (failed) {
		fprintf(out,
			"gemgl: failed allocation %" PRIu64 " of %" PRIu64
			" as asked: %s for buffer %" PRIu32 "\n",
			ordinal, report->allocations,
			text_size(failed->size).text, failed->name);
		write_stack(out, "at", failed->stacks[STACK_AT]);
	}
}
