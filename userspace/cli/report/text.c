// SPDX-License-Identifier: MIT
/* What the command prints around the findings. */
#include <fnmatch.h>
#include <inttypes.h>
#include <string.h>
#include <sys/wait.h>

#include "cli/growth/growth.h"
#include "cli/report/groups.h"
#include "cli/report/wording.h"
#include "cli/report/write.h"

#define FRAMES_IN_TABLE 3
#define MAX_NOTES 4
#define MAX_UNCHECKED 8

void report_write_point(const struct failure_point *point,
			const struct terminal *terminal)
{
	fprintf(terminal->out,
		"gemgl: with allocation %" PRIu64 " failed (%s %s): ",
		point->ordinal, point->is_map ? "a map of a" : "the store of a",
		kinds[point->object].noun);
	terminal_put(terminal, STYLE_BAD, outcomes[point->outcome].name);
	fprintf(terminal->out, " (%s)\n", report_ending(point->rerun).text);
	terminal_put_stack(terminal, "failed at", point->stack, SIZE_MAX);
	fputc('\n', terminal->out);
	report_write_findings(point->rerun, terminal);
}

static void write_point_row(const struct terminal *terminal,
			    const struct failure_point *point, bool by_kind)
{
	fprintf(terminal->out, "%10" PRIu64 "  %-12s  %-9s  %10s  ",
		point->ordinal, outcomes[point->outcome].name,
		report_ending(point->rerun).text, text_size(point->size).text);
	if (by_kind)
		fprintf(terminal->out, "%-12s  ",
			point->is_map ? "map" : kinds[point->object].noun);
	terminal_put_callers(terminal, point->stack, 0, FRAMES_IN_TABLE);
	fputc('\n', terminal->out);
}

static void write_points(const struct terminal *terminal,
			 const struct report *report)
{
	bool by_kind = report->criteria.reports_by_kind;

	if (!report->point_count) {
		fputs("gemgl: there was no allocation to fail\n",
		      terminal->out);
		return;
	}
	for (size_t i = 0; i < report->point_count; i++)
		if (outcomes[report->points[i].outcome].is_finding)
			report_write_point(&report->points[i], terminal);
	fprintf(terminal->out, "%10s  %-12s  %-9s  %10s  %sSTACK\n",
		"ALLOCATION", "OUTCOME", "ENDED", "SIZE",
		by_kind ? "WHAT          " : "");
	for (size_t i = 0; i < report->point_count; i++)
		write_point_row(terminal, &report->points[i], by_kind);
	fputc('\n', terminal->out);
}

/* What to say once, however many findings it applies to. */
struct needs {
	uint32_t kinds; /* Of finding. */
	uint32_t objects[FINDING_KINDS];
	const char *without_lines; /* A module. */
	bool perf_map, python;
};

/* In generated code that has no name, or in the builtins that Node leaves it by. */
static bool ends_in_runtime(const struct stack *stack)
{
	const struct frame *last = &stack->frames[stack->depth - 1];

	if (last->module)
		return !fnmatch("?(lib)node?(.so*)", basename(last->module),
				FNM_EXTMATCH);
	return last->language == LANGUAGE_GENERATED && !last->function;
}

static void note_symbols(struct needs *needs, const struct finding *finding)
{
	const struct stack *stack = finding->stacks[finding_own_role(finding)];
	const struct frame *place = finding_place(finding);

	if (!place)
		return;
	if (ends_in_runtime(stack->essence) && frame_is_library(place))
		needs->perf_map = true;
	else if (place->module &&
		 !strncmp(basename(place->module), "python", strlen("python")))
		needs->python = true;
	else if (place->module && !place->line && !needs->without_lines)
		needs->without_lines = place->module;
}

static void note_needs(struct needs *needs, const struct finding_list *list)
{
	for (size_t i = 0; i < list->count; i++) {
		const struct finding *finding = list->items[i];

		if (finding_takes_advice(finding)) {
			needs->kinds |= BIT(finding->kind);
			needs->objects[finding->kind] |= BIT(finding->object);
		}
		note_symbols(needs, finding);
	}
}

static void write_line(const struct terminal *terminal, const char *topic,
		       char *text)
{
	fprintf(terminal->out, "gemgl: %s", topic);
	terminal_put_owned(terminal, STYLE_PLAIN, text);
	fputc('\n', terminal->out);
}

static void write_advice(const struct terminal *terminal,
			 const struct report *report)
{
	struct needs needs = {};

	for (size_t i = 0; i <= report->point_count; i++) {
		const struct report *run = i ? report->points[i - 1].rerun :
					       report;

		note_needs(&needs, &run->findings);
		note_needs(&needs, &run->warnings);
		note_needs(&needs, &run->crashes);
	}
	while (needs.kinds) {
		enum finding_kind kind = finding_kinds_take_first(&needs.kinds);

		fprintf(terminal->out,
			"gemgl: advice on %s: ", finding_kinds[kind].name);
		terminal_put_owned(terminal, STYLE_PLAIN,
				   wording_advice(kind, needs.objects[kind]));
		fputc('\n', terminal->out);
	}
	if (needs.without_lines)
		write_line(
			terminal, "hint: ",
			xasprintf(
				"%s has no debug symbols; build it with -g, install its -dbgsym package, or set DEBUGINFOD_URLS",
				basename(needs.without_lines)));
	if (needs.perf_map)
		write_line(
			terminal, "hint: ",
			xstrdup("a perf map names generated code: java -XX:+UnlockDiagnosticVMOptions -XX:+DumpPerfMapAtExit -XX:+PreserveFramePointer -Xcomp -XX:-Inline, node --perf-basic-prof --interpreted-frames-native-stack, DOTNET_PerfMapEnabled=1"));
	if (needs.python)
		write_line(
			terminal, "hint: ",
			xstrdup("a script's frames are shown for " PYTHON_VERSIONS
				", while the script runs"));
}

static void write_notes(const struct terminal *terminal,
			const struct report *report)
{
	size_t count = terminal->verbose ? report->notes.count :
					   MIN(report->notes.count, MAX_NOTES);
	char *not_checked = wording_not_checked(report);
	char *comparison = wording_comparison(report);
	FILE *out = terminal->out;

	for (size_t i = 0; i < count; i++)
		write_line(terminal, "note: ", xstrdup(report->notes.items[i]));
	if (count < report->notes.count)
		fputs("gemgl: note: --verbose shows more notes\n", out);
	if (report->end.stop_ns)
		fprintf(out,
			"gemgl: --for ended the program after %.1f s, so leaks were not judged\n",
			(double)report->end.stop_ns / 1e9);
	else if (WIFSIGNALED(report->end.wait_status) && !report->end.timed_out)
		fprintf(out, "gemgl: the program was ended by %s\n",
			report_ending(report).text);
	if (report_misses_growth(report))
		fprintf(out,
			"gemgl: the run was too short to judge growth, which takes %d frames, or %g s without swaps\n",
			GROWTH_MIN_FRAMES, GROWTH_MIN_MILLISECONDS / 1e3);
	if (comparison)
		write_line(terminal, "", comparison);
	if (not_checked)
		write_line(terminal, "", not_checked);
}

static void write_unchecked(const struct terminal *terminal,
			    const struct report *report)
{
	size_t count = terminal->verbose ?
			       report->unchecked_count :
			       MIN(report->unchecked_count, MAX_UNCHECKED);

	for (size_t i = 0; i < count; i++)
		write_line(terminal, "not checked: ",
			   xstrdup(report->unchecked[i].message));
	if (count < report->unchecked_count)
		fputs("gemgl: not checked: --verbose names more processes\n",
		      terminal->out);
}

static void write_summary(const struct terminal *terminal,
			  const struct report *report)
{
	const struct process *peak = report_peak(report);
	uint64_t created = report_created(report, KINDS_ALL);
	size_t problems = report_problem_count(report);
	size_t unchecked = report_unchecked_count(report);
	FILE *out = terminal->out;

	fputs("gemgl: ", out);
	if (problems)
		terminal_put_owned(terminal, STYLE_BAD,
				   xasprintf("%zu finding%s", problems,
					     plural(problems)));
	else if (report->incomplete)
		terminal_put(terminal, STYLE_WARNING,
			     "the check is incomplete");
	else if (unchecked)
		terminal_put(terminal, STYLE_WARNING,
			     "no findings in what was checked");
	else
		terminal_put(terminal, STYLE_GOOD, "no findings");
	if (report->warnings.count) {
		fputs(", ", out);
		terminal_put_owned(terminal, STYLE_WARNING,
				   xasprintf("%zu warning%s",
					     report->warnings.count,
					     plural(report->warnings.count)));
	}
	if (report->suppressed)
		fprintf(out, " (%" PRIu64 " suppressed)", report->suppressed);
	if (report->ignored_leaks)
		fprintf(out,
			" (%" PRIu64 " leaked, which --leaks does not count)",
			report->ignored_leaks);
	if (unchecked)
		fprintf(out, "; %zu process%s not fully checked", unchecked,
			unchecked == 1 ? " was" : "es were");
	if (!report->process_count && (report->incomplete || unchecked)) {
		fputc('\n', out);
		return;
	}
	if (!report->process_count) {
		fprintf(out, "; no use of GL %s was seen\n",
			wording_subject(report, 0));
		return;
	}
	fprintf(out, "; %" PRIu64 " %s created", created,
		wording_subject(report, created));
	if (report->process_count > 1)
		fprintf(out, " in %zu processes", report->process_count);
	fprintf(out, ", peak %s", text_size(peak ? peak->peak_bytes : 0).text);
	if (peak && process_peak_image_bytes(peak))
		fprintf(out, " (buffers %s, images %s)",
			text_size(peak->kinds[KIND_BUFFER].at_peak.bytes).text,
			text_size(process_peak_image_bytes(peak)).text);
	fputc('\n', out);
}

void report_write_text(const struct report *report,
		       const struct terminal *terminal)
{
	report_write_findings(report, terminal);
	if (report->wants_points && !report->end.timed_out)
		write_points(terminal, report);
	write_advice(terminal, report);
	report_write_unused(report, terminal);
	write_notes(terminal, report);
	write_unchecked(terminal, report);
	write_summary(terminal, report);
}

void report_write_failed_allocation(const struct report *report,
				    uint64_t ordinal,
				    const struct terminal *terminal)
{
	const struct failed_allocation *failed = report->failed_allocation;
	FILE *out = terminal->out;

	if (report->allocations < ordinal) {
		fprintf(out,
			"gemgl: allocation %" PRIu64
			" was not reached: the program made %" PRIu64 "\n",
			ordinal, report->allocations);
	} else if (failed) {
		fprintf(out,
			"gemgl: failed allocation %" PRIu64 " of %" PRIu64
			" as asked: %s for %s%s",
			ordinal, report->allocations,
			text_size(failed->size).text,
			failed->is_map ? "a map of " :
			failed->name   ? "" :
					 "a ",
			kinds[failed->object].noun);
		if (failed->name && !kinds[failed->object].named_by_pointer)
			fprintf(out, " %" PRIu64, failed->name);
		fputc('\n', out);
		terminal_put_stack(terminal, "at", failed->stack, SIZE_MAX);
	}
}
