// SPDX-License-Identifier: MIT
#include "cli/judge/verdict.h"

#include <inttypes.h>

#include "cli/data/describe.h"
#include "cli/suppress/suppress.h"

static bool is_ignored_leak(const struct criteria *criteria,
			    const struct finding *finding)
{
	if (!finding_is_leak(finding) || criteria->leaks == LEAKS_ALL)
		return false;
	return criteria->leaks == LEAKS_NONE || !finding->details.leak.growing;
}

static struct suppression *find_suppression(struct suppressions *suppressions,
					    struct finding *finding)
{
	struct suppression *found;

	if (!suppressions)
		return NULL;
	if (finding_is_leak(finding))
		suppressions_note_leak(suppressions, finding);
	found = suppressions_match(suppressions, finding,
				   suppressions_label_of(suppressions,
							 finding));
	/* Older versions showed a crash from inside the command, and wrote that. */
	if (!found && finding->stacks[STACK_INSIDE]) {
		struct finding whole = *finding;

		whole.stacks[STACK_AT] = finding->stacks[STACK_INSIDE];
		found = suppressions_match(suppressions, &whole, NULL);
	}
	/* A job that passed because the stack's first label matched must still pass. */
	if (!found && finding->kind == FINDING_GROWTH &&
	    finding->labels.count &&
	    suppressions_match(suppressions, finding, finding->labels.items[0]))
		finding->is_tentative = true;
	return found;
}

/* False for a warning that is not looked for. */
static bool weigh(const struct criteria *criteria, struct finding *finding)
{
	bool warns = finding->is_tentative ||
		     finding_info(finding)->severity == SEVERITY_WARNING;

	finding->is_warning = warns && !(criteria->strict & BIT(finding->kind));
	return !warns || criteria->settings.warnings & BIT(finding->kind);
}

bool verdict_foresee(const struct criteria *criteria, struct finding *finding)
{
	return weigh(criteria, finding) &&
	       !suppressions_cover(criteria->suppressions, finding);
}

void verdict_add(struct report *report, struct finding *finding)
{
	const struct criteria *criteria = &report->criteria;
	/* First, so that no line is called unused for what an option left out. */
	struct suppression *suppression =
		find_suppression(criteria->suppressions, finding);

	/* These frames are of use only to those who work on GL itself. */
	if (!criteria->is_verbose)
		finding->stacks[STACK_INSIDE] = NULL;
	if (!weigh(criteria, finding)) {
		finding_clear(finding);
	} else if (is_ignored_leak(criteria, finding)) {
		report->ignored_leaks += finding->count;
		finding_clear(finding);
	} else if (suppression) {
		report->suppressed += finding->count;
		if (!report->is_rerun)
			suppression_charge(criteria->suppressions, suppression,
					   finding);
		finding_clear(finding);
	} else {
		report_add_finding(report, finding);
	}
}

static void write_amount(FILE *out, const struct suppression *suppression)
{
	const struct finding *largest = suppression->largest;
	struct usage amount = suppression->charged;
	bool counts_objects = finding_is_amount(largest);

	fprintf(out, "%" PRIu64 " %s", amount.objects,
		counts_objects ?
			noun_of_set(BIT(suppression->rule.object) & KINDS_ALL,
				    amount.objects) :
		amount.objects == 1 ? "occurrence" :
				      "occurrences");
	if (amount.bytes)
		fprintf(out, " of %" PRIu64 " byte%s", amount.bytes,
			plural(amount.bytes));
}

static bool has_cut_stacks(const struct report *report)
{
	for (size_t i = 0; i < report->process_count; i++)
		if (report->processes[i].flags & LEDGER_STACKS_CUT)
			return true;
	return false;
}

static void add_excess(struct report *report,
		       const struct suppression *suppression, size_t number)
{
	const struct finding *largest = suppression->largest;
	struct finding excess = {
		.kind = FINDING_SUPPRESSION_EXCEEDED,
		.object = largest->object,
		/* Only the limit tells a new leak from one whose stack was cut. */
		.is_tentative = !finding_is_leak(largest) ||
				!has_cut_stacks(report),
		.count = suppression->charged.objects,
		.bytes = suppression->charged.bytes,
		.stacks[STACK_AT] = largest->stacks[finding_own_role(largest)],
		.labels = text_set_copy(&largest->labels),
		.processes = text_set_copy(&largest->processes),
		.spans = span_shares_copy(&largest->spans),
	};
	struct text_buffer text;
	FILE *out = buffer_open(&text);

	fprintf(out, "%s of ", finding_info(largest)->name);
	write_amount(out, suppression);
	fprintf(out, ", where %s:%zu has ", suppression->file,
		suppression->line);
	rule_write_limits(out, suppression->rule.limit);
	excess.details.message =
		(struct message_details){ .topic = number,
					  .text = buffer_close(&text) };
	verdict_add(report, &excess);
}

void verdict_finish(struct report *report)
{
	const struct suppressions *suppressions = report->criteria.suppressions;

	for (size_t i = 0; suppressions && i < suppressions->count; i++) {
		const struct suppression *suppression = &suppressions->items[i];

		if (!rule_allows(&suppression->rule, suppression->charged))
			add_excess(report, suppression, i);
	}
	report_sort_findings(report);
}
