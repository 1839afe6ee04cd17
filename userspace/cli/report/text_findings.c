// SPDX-License-Identifier: MIT
/* The findings as text: the worst in full, and the rest in a line each. */
#include <inttypes.h>
#include <search.h>
#include <string.h>

#include "cli/report/groups.h"
#include "cli/report/outline.h"
#include "cli/report/shapes.h"
#include "cli/report/wording.h"
#include "cli/report/write.h"
#include "cli/suppress/suppress.h"

/* With these, all that the command prints fits in 100 lines. */
#define FULL_LINES 52
#define WARNING_LINES 8 /* At least; they also get what the findings leave. */
#define CRASH_LINES 10
#define SHORT_LINES 6
#define CALLER_LINES 4
#define PEAK_LINES 5
#define UNUSED_LINES 3
#define PROCESSES_NAMED 4
#define ARGUMENTS_SHOWN 200 /* Bytes. */
#define SPANS_NAMED 3
/* More places than this that leak once are a program that leaves all to exit. */
#define FEW_ONE_OFFS 3

static enum style style_of(const struct finding *finding)
{
	if (finding->is_probe)
		return STYLE_PLAIN;
	return finding_is_leak(finding) || finding->is_warning ? STYLE_WARNING :
								 STYLE_BAD;
}

static void write_headline(const struct terminal *terminal, const char *before,
			   const struct finding *finding, enum style style)
{
	fputs(before, terminal->out);
	if (finding->is_warning)
		terminal_put(terminal, STYLE_WARNING, "warning: ");
	if (finding->is_probe)
		fputs("probe: ", terminal->out);
	terminal_put(terminal, style_of(finding), finding_info(finding)->name);
	fputs(": ", terminal->out);
	terminal_put_owned(terminal, style, wording_message(finding));
}

/* It keeps the end, where a runner names its test after the common options. */
static void write_process(const struct report *report,
			  const struct terminal *terminal, const char *name)
{
	char *text = wording_process(report, name);
	const char *arguments = text + strlen(name);
	size_t length = strlen(arguments);

	fputs("  in ", terminal->out);
	terminal_put(terminal, STYLE_PLAIN, name);
	if (!terminal->verbose && length > ARGUMENTS_SHOWN) {
		arguments += length - ARGUMENTS_SHOWN;
		arguments = strchr(arguments, ' ') ?: arguments;
		fputs(" ...", terminal->out);
	}
	terminal_put(terminal, STYLE_PLAIN, arguments);
	free(text);
}

/* The process that the user started needs no naming, if it is the only one. */
static void write_processes(const struct report *report,
			    const struct terminal *terminal,
			    const struct text_set *processes)
{
	size_t count = terminal->verbose ?
			       processes->count :
			       MIN(processes->count, PROCESSES_NAMED);

	if (!report->process_count ||
	    (report->process_count == 1 &&
	     report->processes[0].pid == (uint64_t)report->end.pid))
		return;
	for (size_t i = 0; i < count; i++) {
		write_process(report, terminal, processes->items[i]);
		if (i + 1 == count &&
		    (processes->has_more || count < processes->count))
			fputs(" and more", terminal->out);
		fputc('\n', terminal->out);
	}
}

static void write_spans(const struct terminal *terminal,
			const struct finding *finding)
{
	const struct span_shares *spans = &finding->spans;
	size_t count = terminal->verbose || spans->count <= SPANS_NAMED + 1 ?
			       spans->count :
			       SPANS_NAMED;

	for (size_t i = 0; i < count; i++) {
		const struct span_share *share = &spans->items[i];

		fputs("  during ", terminal->out);
		terminal_put(terminal, STYLE_STRONG, share->name);
		if (share->count < finding->count)
			fprintf(terminal->out, " (%" PRIu64 " of %" PRIu64 ")",
				share->count, finding->count);
		fputc('\n', terminal->out);
	}
	if (count < spans->count)
		fprintf(terminal->out, "  and during %zu other spans\n",
			spans->count - count);
}

static void write_looks(const struct terminal *terminal,
			const struct group *group)
{
	char *text = shapes_describe_objects(
		group->leak_count ? &group->leaked : &group->sum);

	if (!text)
		return;
	if (finding_is_amount(&group->sum) || group->sum.object == NO_OBJECT)
		fputs("  ", terminal->out);
	else
		fprintf(terminal->out,
			"  the %s: ", kinds[group->sum.object].noun);
	terminal_put_owned(terminal, STYLE_PLAIN, text);
	fputc('\n', terminal->out);
}

static void write_largest_image(const struct terminal *terminal,
				const struct looks *looks)
{
	if (!looks->shapes[0].shape.width)
		return;
	fputs(looks->shape_count > 1 ? "; such as " : "; ", terminal->out);
	terminal_put_owned(terminal, STYLE_PLAIN,
			   shapes_describe(&looks->shapes[0].shape));
}

/* The members of a group whose next two callers are the same. */
struct caller {
	char *text;
	struct finding sum;
};

static int by_importance(const void *left, const void *right)
{
	const struct caller *a = left, *b = right;

	return finding_compare_importance(&a->sum, &b->sum);
}

/* An entry of a tree that leads to a caller. */
struct caller_key {
	const char *text;
	size_t caller;
};

static int by_text(const void *left, const void *right)
{
	const struct caller_key *a = left, *b = right;

	return strcmp(a->text, b->text);
}

static struct caller *list_callers(const struct terminal *terminal,
				   const struct finding_list *members,
				   size_t common, size_t *count)
{
	struct terminal draft = *terminal;
	struct caller *callers = NULL;
	void *keys = NULL;

	for (size_t i = 0; i < members->count; i++) {
		const struct finding *member = members->items[i];
		struct caller_key key = { .caller = *count }, *known;
		struct text_buffer text;

		draft.out = buffer_open(&text);
		terminal_put_callers(&draft, member->stacks[STACK_CREATED],
				     common, 2);
		key.text = buffer_close(&text);
		known = tree_find(&keys, &key, by_text);
		if (known && callers) {
			finding_merge(&callers[known->caller].sum, member);
			free(text.text);
		} else {
			tree_add(&keys, &key, sizeof(key), by_text);
			*ARRAY_ADD(callers, *count) =
				(struct caller){ text.text,
						 finding_copy(member) };
		}
	}
	tdestroy(keys, free);
	ARRAY_SORT(callers, *count, by_importance);
	return callers;
}

static void write_callers(const struct terminal *terminal,
			  const struct group *group, size_t common)
{
	size_t count = 0;
	struct caller *callers =
		list_callers(terminal, &group->members, common, &count);
	size_t shown = count > CALLER_LINES + 1 ? CALLER_LINES : count;

	fprintf(terminal->out, "  through %zu caller%s:\n", count,
		plural(count));
	for (size_t i = 0; i < count; i++) {
		if (i < shown) {
			fprintf(terminal->out, "    %s: ", callers[i].text);
			terminal_put_owned(terminal, STYLE_PLAIN,
					   wording_amount(&callers[i].sum));
			if (group->sum.looks.shape_count > 1)
				write_largest_image(terminal,
						    &callers[i].sum.looks);
			fputc('\n', terminal->out);
		}
		free(callers[i].text);
		finding_clear(&callers[i].sum);
	}
	if (shown < count)
		fprintf(terminal->out, "    ... and %zu more\n", count - shown);
	free(callers);
}

static void write_peak_site(const struct terminal *terminal,
			    const struct peak_site *site)
{
	fprintf(terminal->out, "    %s in %" PRIu64 " %s",
		text_size(site->usage.bytes).text, site->usage.objects,
		noun_of_kind(site->object, site->usage.objects));
	if (site->label)
		terminal_put_owned(terminal, STYLE_PLAIN,
				   xasprintf(" labelled \"%s\"", site->label));
	fputs(": ", terminal->out);
	terminal_put_callers(terminal, site->created, 0,
			     terminal->verbose ? SIZE_MAX : 2);
	fputc('\n', terminal->out);
}

static void write_peak_sites(const struct terminal *terminal,
			     const struct budget_details *budget)
{
	size_t shown = terminal->verbose ||
				       budget->site_count <= PEAK_LINES + 1 ?
			       budget->site_count :
			       PEAK_LINES;
	uint64_t rest = 0;

	fputs("  the peak was held by:\n", terminal->out);
	for (size_t i = 0; i < budget->site_count; i++)
		if (i < shown)
			write_peak_site(terminal, &budget->sites[i]);
		else
			rest += budget->sites[i].usage.bytes;
	if (shown < budget->site_count)
		fprintf(terminal->out, "    ... and %s from %zu more stacks\n",
			text_size(rest).text, budget->site_count - shown);
}

static void write_group(const struct report *report,
			const struct terminal *terminal,
			const struct group *group)
{
	const struct finding *first = group->members.items[0];
	size_t common = group_common_depth(group),
	       others = group->members.count - 1;
	bool lists_callers = others && finding_is_amount(first) && common;

	write_headline(terminal, "gemgl: ", &group->sum, STYLE_STRONG);
	fputc('\n', terminal->out);
	if (group->leak_count) {
		write_headline(terminal, "gemgl: ", &group->leaked,
			       STYLE_STRONG);
		fputc('\n', terminal->out);
	}
	if (finding_is_amount(first))
		write_looks(terminal, group);
	write_processes(report, terminal, &group->sum.processes);
	write_spans(terminal, &group->sum);
	for (int i = 0; i < STACK_ROLES; i++) {
		enum stack_role role = stack_roles[i].role;
		size_t depth = terminal->verbose ? SIZE_MAX :
						   outline_news(first, role);
		bool is_shared = lists_callers && role == STACK_CREATED;

		terminal_put_stack(terminal,
				   wording_caption(first, &stack_roles[i]),
				   first->stacks[role],
				   is_shared ? common : depth);
		if (is_shared)
			write_callers(terminal, group, common);
	}
	if (!finding_is_amount(first))
		write_looks(terminal, group);
	if (others && !lists_callers)
		fprintf(terminal->out,
			"  and the same with %zu other stack%s\n", others,
			plural(others));
	if (finding_has(first, DETAILS_BUDGET))
		write_peak_sites(terminal, &group->sum.details.budget);
	fputc('\n', terminal->out);
}

/* Writes it if it is the first, or there is room for it. */
static bool fit_group(const struct report *report,
		      const struct terminal *terminal,
		      const struct group *group, size_t *lines,
		      size_t max_lines)
{
	struct terminal draft = *terminal;
	struct text_buffer text;
	bool fits = !*lines || terminal->verbose;

	draft.out = buffer_open(&text);
	write_group(report, &draft, group);
	for (const char *at = buffer_close(&text); *at; at++)
		*lines += *at == '\n';
	fits |= *lines <= max_lines;
	if (fits)
		fputs(text.text, terminal->out);
	free(text.text);
	return fits;
}

static void write_short(const struct terminal *terminal, const char *before,
			const struct group *group, bool as_amount)
{
	const struct finding *first = group->members.items[0];
	const struct stack *stack = first->stacks[finding_own_role(first)];

	if (as_amount) {
		fputs(before, terminal->out);
		terminal_put_owned(terminal, STYLE_PLAIN,
				   wording_amount(&group->sum));
	} else {
		write_headline(terminal, before, &group->sum, STYLE_PLAIN);
	}
	write_largest_image(terminal, &group->sum.looks);
	if (finding_place(first)) {
		fputs(", at ", terminal->out);
		terminal_put_callers(terminal, stack, 0,
				     group->members.count > 1 ? 1 : 2);
	}
	if (group->sum.spans.count) {
		fputs(", during ", terminal->out);
		terminal_put(terminal, STYLE_PLAIN,
			     group->sum.spans.items[0].name);
		fputs(group->sum.spans.count > 1 ? " and more" : "",
		      terminal->out);
	}
	fputc('\n', terminal->out);
}

static bool is_one_off(const struct group *group)
{
	return finding_is_one_off(&group->sum);
}

/* Of the groups that are not @shown, either the one-offs or the others. */
static void write_rest(const struct report *report,
		       const struct terminal *terminal,
		       const struct groups *groups, const bool *shown,
		       bool one_offs)
{
	size_t places = 0, findings = 0, written = 0;
	struct usage total = {};

	for (size_t i = 0; i < groups->count; i++) {
		const struct group *group = &groups->items[i];

		if (shown[i] || one_offs != is_one_off(group))
			continue;
		places++;
		findings += group->members.count + group->leak_count;
		total.objects += group->sum.count;
		total.bytes += finding_total_bytes(&group->sum);
	}
	if (!places)
		return;
	fputs("gemgl: ", terminal->out);
	if (one_offs) {
		terminal_put(terminal, STYLE_WARNING,
			     finding_kinds[FINDING_LEAK].name);
		terminal_put_owned(
			terminal, STYLE_STRONG,
			xasprintf(": %" PRIu64
				  " object%s, %s, %s from %zu place%s",
				  total.objects, plural(total.objects),
				  text_size(total.bytes).text,
				  wording_fate(&report->findings), places,
				  plural(places)));
	} else {
		fputs("the rest, in short", terminal->out);
	}
	fprintf(terminal->out, "; --verbose shows the %zu %s%s\n", findings,
		groups->items[0].sum.is_warning ? "warning" : "finding",
		plural(findings));
	for (size_t i = 0; i < groups->count && written < SHORT_LINES; i++) {
		if (!shown[i] && one_offs == is_one_off(&groups->items[i])) {
			write_short(terminal, "  ", &groups->items[i],
				    one_offs);
			written++;
		}
	}
	if (written < places)
		fprintf(terminal->out, "  ... and %zu more place%s\n",
			places - written, plural(places - written));
	fputc('\n', terminal->out);
}

/* The groups of those that were shown while the program ran, or of the others. */
static struct groups groups_of(const struct terminal *terminal,
			       const struct finding_list *findings,
			       bool were_shown)
{
	struct finding_list chosen = {};
	struct groups groups;

	for (size_t i = 0; i < findings->count; i++)
		if (findings->items[i]->was_shown == were_shown)
			finding_list_add(&chosen, findings->items[i]);
	groups = groups_make(&chosen, !terminal->verbose);
	free(chosen.items);
	return groups;
}

static void write_reminders(const struct report *report,
			    const struct terminal *terminal)
{
	const struct finding_list *lists[] = { &report->findings,
					       &report->warnings };
	size_t written = 0;

	for (size_t list = 0; list < ARRAY_SIZE(lists); list++) {
		struct groups groups = groups_of(terminal, lists[list], true);

		for (size_t i = 0; i < groups.count; i++) {
			if (!written++)
				fputs("gemgl: shown above, with their final counts:\n",
				      terminal->out);
			write_short(terminal, "  ", &groups.items[i], false);
		}
		groups_clear(&groups);
	}
	if (written)
		fputc('\n', terminal->out);
}

/* Returns how much of @max_lines it left. */
static size_t write_list(const struct report *report,
			 const struct terminal *terminal,
			 const struct finding_list *findings, size_t max_lines)
{
	struct groups groups = groups_of(terminal, findings, false);
	bool *shown = xzalloc(groups.count), has_room = true;
	size_t lines = 0, one_offs = 0;

	/* Without the series of growth, no leak is known to be one. */
	for (size_t i = 0; report->criteria.settings.growth &&
			   !terminal->verbose && i < groups.count;
	     i++)
		one_offs += is_one_off(&groups.items[i]);
	for (size_t i = 0; has_room && i < groups.count; i++)
		if (one_offs <= FEW_ONE_OFFS || !is_one_off(&groups.items[i]))
			shown[i] = has_room = fit_group(report, terminal,
							&groups.items[i],
							&lines, max_lines);
	write_rest(report, terminal, &groups, shown, false);
	write_rest(report, terminal, &groups, shown, true);
	free(shown);
	groups_clear(&groups);
	return max_lines - MIN(lines, max_lines);
}

void report_write_findings(const struct report *report,
			   const struct terminal *terminal)
{
	size_t left;

	write_reminders(report, terminal);
	left = write_list(report, terminal, &report->findings, FULL_LINES);

	write_list(report, terminal, &report->warnings,
		   MAX(left, WARNING_LINES));
	write_list(report, terminal, &report->probes, FULL_LINES);
	write_list(report, terminal, &report->crashes, CRASH_LINES);
}

/* It borrows what the finding has. */
static struct group group_of_one(struct finding **finding)
{
	return (struct group){ .members = { finding, 1 }, .sum = **finding };
}

void report_write_finding(const struct report *report, struct finding *finding,
			  const struct terminal *terminal)
{
	const struct group group = group_of_one(&finding);
	size_t lines = 0;

	fit_group(report, terminal, &group, &lines, SIZE_MAX);
}

void report_write_finding_line(struct finding *finding,
			       const struct terminal *terminal)
{
	const struct group group = group_of_one(&finding);

	write_short(terminal, "gemgl: ", &group, false);
}

void report_write_excused(struct finding *finding,
			  const struct terminal *terminal)
{
	const struct group group = group_of_one(&finding);

	fputs("gemgl: later calls excused this, so it does not count:\n",
	      terminal->out);
	write_short(terminal, "  ", &group, false);
	fputc('\n', terminal->out);
}

void report_write_unused(const struct report *report,
			 const struct terminal *terminal)
{
	const struct suppressions *suppressions = report->criteria.suppressions;
	size_t unused = suppressions_count_unused(suppressions);
	size_t left = terminal->verbose ? unused : MIN(unused, UNUSED_LINES);

	if (!unused)
		return;
	fprintf(terminal->out,
		"gemgl: %zu suppression%s matched nothing in this run%s\n",
		unused, plural(unused),
		left < unused ? "; --verbose shows them all" : "");
	for (const struct suppression *each = suppressions->items; left;
	     each++) {
		if (each->matched)
			continue;
		terminal_put_owned(terminal, STYLE_PLAIN,
				   xasprintf("  %s:%zu: %s", each->file,
					     each->line, each->rule.key));
		fputc('\n', terminal->out);
		left--;
	}
}
