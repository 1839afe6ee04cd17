// SPDX-License-Identifier: MIT
#include "cli/data/describe.h"

#include <inttypes.h>
#include <string.h>

#include "cli/support/support.h"
#include "cli/support/text.h"

#define MAX_LISTED 4

const char *noun_of_kind(enum kind kind, uint64_t count)
{
	return count == 1 ? kinds[kind].noun : kinds[kind].plural;
}

const char *noun_of_set(uint32_t set, uint64_t count)
{
	if (set && !(set & (set - 1)))
		return noun_of_kind(__builtin_ctz(set), count);
	return count == 1 ? "object" : "objects";
}

static const char *article(enum kind kind)
{
	return strchr("AE", *kinds[kind].noun) ? "an" : "a";
}

static void write_list(FILE *out, const struct text_set *set, const char *quote)
{
	for (size_t i = 0; i < set->count && i < MAX_LISTED; i++)
		fprintf(out, "%s%s%s%s", i ? ", " : "", quote, set->items[i],
			quote);
	if (set->count > MAX_LISTED)
		fputs(" and more", out);
}

static void write_labels(FILE *out, const struct finding *finding)
{
	if (!finding->labels.count)
		return;
	fputs("; labelled ", out);
	write_list(out, &finding->labels, "\"");
}

static void write_name(FILE *out, const struct finding *finding)
{
	fprintf(out,
		kinds[finding->object].named_by_pointer ? "0x%" PRIx64 :
							  "%" PRIu64,
		finding->name);
}

static void write_object(FILE *out, const struct finding *finding)
{
	fprintf(out, "%s ", kinds[finding->object].noun);
	write_name(out, finding);
	if (finding->labels.count && finding->count == 1)
		fprintf(out, " \"%s\"", finding->labels.items[0]);
}

static void write_count(FILE *out, const struct finding *finding)
{
	fprintf(out, "%" PRIu64 " %s", finding->count,
		noun_of_kind(finding->object, finding->count));
	if (finding->bytes || finding->object == KIND_BUFFER)
		fprintf(out, ", %" PRIu64 " byte%s", finding->bytes,
			plural(finding->bytes));
	if (finding->bytes >= 1024)
		fprintf(out, " (%s)", text_size(finding->bytes).text);
}

static void write_holdings(FILE *out, const struct finding *finding)
{
	const struct usage *holds = &finding->details.leak.holds;

	if (!holds->objects)
		return;
	fprintf(out, ", holding %" PRIu64 " deleted %s", holds->objects,
		noun_of_set(finding->details.leak.held_kinds, holds->objects));
	if (holds->bytes)
		fprintf(out, " of %s", text_size(holds->bytes).text);
}

static void write_repeats(FILE *out, const struct finding *finding)
{
	if (finding->count < 2)
		return;
	fprintf(out, " (%" PRIu64 " times)", finding->count);
	write_labels(out, finding);
}

void describe_leak(FILE *out, const struct finding *finding)
{
	write_count(out, finding);
	fputs(kinds[finding->object].scope == SCOPE_DISPLAY ?
		      ", never destroyed" :
		      ", never deleted",
	      out);
	write_holdings(out, finding);
	write_labels(out, finding);
}

void describe_held(FILE *out, const struct finding *finding)
{
	const struct text_set *holders = &finding->details.leak.holders;

	write_count(out, finding);
	fputs(", deleted but still held", out);
	if (holders->count)
		fputs(" by ", out);
	write_list(out, holders, "");
	write_holdings(out, finding);
	write_labels(out, finding);
}

void describe_growth(FILE *out, const struct finding *finding)
{
	const struct growth_details *growth = &finding->details.growth;
	double objects = growth->objects_rate,
	       bytes = MIN(growth->bytes_rate, 1e18);
	struct short_text number;

	snprintf(number.text, sizeof(number.text),
		 objects < 100 ? "%.2g" : "%.0f", objects);
	if (objects >= 99.5 && objects < 100)
		number = (struct short_text){ "100" };
	if (objects > 0)
		fprintf(out, "%s %s%s", number.text,
			noun_of_kind(finding->object,
				     !strcmp(number.text, "1")),
			bytes >= 1 ? " and " : "");
	if (bytes >= 1 || objects <= 0)
		fputs(text_size((uint64_t)(bytes + 0.5)).text, out);
	fprintf(out, " more per %s, up to %" PRIu64 " %s",
		growth->axis == AXIS_FRAMES ? "frame" : "second",
		finding->count, noun_of_kind(finding->object, finding->count));
	if (finding->bytes)
		fprintf(out, " of %s", text_size(finding->bytes).text);
	if (growth->is_of_kind)
		fputs(", from many lines such as this", out);
	write_labels(out, finding);
}

void describe_amount(FILE *out, const struct finding *finding)
{
	if (finding->kind == FINDING_GROWTH) {
		describe_growth(out, finding);
		return;
	}
	write_count(out, finding);
	write_holdings(out, finding);
	write_labels(out, finding);
}

static const char *access_noun(const struct finding *finding)
{
	static const char *const nouns[TOUCHES] = {
		[TOUCH_UNKNOWN] = "access",
		[TOUCH_READ] = "read",
		[TOUCH_WRITE] = "write",
		[TOUCH_CANARY] = "write",
	};

	return nouns[finding->details.access.how];
}

static void write_offset(FILE *out, const struct finding *finding)
{
	fprintf(out, ", at offset %" PRId64 " of %" PRIu64 " byte%s",
		finding->details.access.offset, finding->size,
		plural(finding->size));
}

void describe_use_after_unmap(FILE *out, const struct finding *finding)
{
	fprintf(out, "%s through a map pointer of ", access_noun(finding));
	write_object(out, finding);
	if (finding->command)
		fprintf(out, " after %s", finding->command);
	write_offset(out, finding);
	write_repeats(out, finding);
}

void describe_overrun(FILE *out, const struct finding *finding)
{
	const struct access_facts *access = &finding->details.access;

	fprintf(out, "%s %s of ", access_noun(finding),
		access->offset < 0 ? "before the start" : "past the end");
	write_object(out, finding);
	write_offset(out, finding);
	if (access->how == TOUCH_CANARY)
		fprintf(out, ", noticed at %s",
			finding->command ? finding->command : "exit");
	write_repeats(out, finding);
}

static bool is_in_other_scope(const struct bad_name_details *details)
{
	return details->owner == OWNER_ELSEWHERE ||
	       details->owner == OWNER_GONE;
}

static void write_other_kinds(FILE *out, const struct finding *finding)
{
	const struct bad_name_details *details = &finding->details.bad_name;
	const char *before = "; the name is a live";
	enum kind other = __builtin_ctz(details->meant_kinds | BIT(KIND_COUNT));

	if (finding->kind == FINDING_DOUBLE_DELETE &&
	    details->owner == OWNER_OTHER_KIND && other < KIND_COUNT) {
		fprintf(out,
			"; %s %s of that name leaked, by chance or for want of %s",
			article(other), kinds[other].noun,
			kinds[other].deleter);
		return;
	}
	for (enum kind kind = 0; kind < KIND_COUNT; kind++) {
		if (!(details->meant_kinds & BIT(kind)))
			continue;
		fprintf(out, "%s %s (did you mean %s?)", before,
			kinds[kind].noun, kinds[kind].deleter);
		before = " and";
	}
}

static void write_other_scope(FILE *out, const struct finding *finding)
{
	const struct bad_name_details *details = &finding->details.bad_name;
	static const char *const scopes[] = { [SCOPE_GROUP] = "share group",
					      [SCOPE_CONTEXT] = "context",
					      [SCOPE_DISPLAY] = "display" };
	const struct kind_info *kind = &kinds[finding->object];

	if (!is_in_other_scope(details))
		return;
	fprintf(out, "; %s may have been meant for ",
		finding->kind == FINDING_DOUBLE_DELETE ?
			"this or the first delete" :
			"it");
	if (details->owner == OWNER_GONE)
		fprintf(out, "a %s that is gone, with its %s ",
			kind->scope == SCOPE_DISPLAY ? "display" : "context",
			kind->noun);
	else
		fprintf(out, "another %s, %s %s ", scopes[kind->scope],
			details->owner_leaked ? "whose" : "which has",
			kind->noun);
	write_name(out, finding);
	if (details->owner == OWNER_GONE || kind->scope == SCOPE_DISPLAY)
		return;
	fprintf(out, "%s (was the wrong context current?)",
		details->owner_leaked ? " leaked" : "");
}

static void write_likely_owner(FILE *out, const struct finding *finding)
{
	write_other_scope(out, finding);
	write_other_kinds(out, finding);
}

void describe_double_delete(FILE *out, const struct finding *finding)
{
	fputs("second delete of ", out);
	write_object(out, finding);
	if (!finding->stacks[STACK_DELETED])
		fputs(", too long after the first to show that", out);
	if (finding->stacks[STACK_DELETED_EARLIER])
		fputs("; the name was reused, so any of the deletes below may be the stale one",
		      out);
	write_likely_owner(out, finding);
	write_repeats(out, finding);
}

void describe_unknown_delete(FILE *out, const struct finding *finding)
{
	const struct kind_info *kind = &kinds[finding->object];

	/* Several functions destroy a context or a surface. */
	fprintf(out, "%s of ",
		strchr(kind->deleter, ' ') ? "destruction" : kind->deleter);
	write_name(out, finding);
	fprintf(out, ", which is not %s %s%s", article(finding->object),
		kind->noun,
		is_in_other_scope(&finding->details.bad_name) ? " here" : "");
	write_likely_owner(out, finding);
	write_repeats(out, finding);
}

void describe_bind_deleted(FILE *out, const struct finding *finding)
{
	fputs("bind or use of deleted ", out);
	write_object(out, finding);
	write_repeats(out, finding);
}

void describe_no_context(FILE *out, const struct finding *finding)
{
	fprintf(out, "%s called with no current context",
		finding->command ? finding->command : "GL");
	write_repeats(out, finding);
}

void describe_crash(FILE *out, const struct finding *finding)
{
	const struct crash_details *crash = &finding->details.crash;

	fputs(text_signal(crash->signal).text, out);
	if (finding->command)
		fprintf(out, " in %s", finding->command);
	fputs(crash->follows_failure ?
		      " after the allocation that was made to fail" :
		      ", which is not counted as a finding",
	      out);
	if (crash->transfer)
		fprintf(out, "; %s", crash->transfer);
	write_repeats(out, finding);
}

void describe_refused(FILE *out, const struct finding *finding)
{
	fprintf(out,
		"%" PRIu64
		" allocation%s for %s%s%s did not fit in video memory, %" PRIu64
		" byte%s",
		finding->count, plural(finding->count),
		finding->count == 1 ? article(finding->object) : "",
		finding->count == 1 ? " " : "",
		noun_of_kind(finding->object, finding->count), finding->bytes,
		plural(finding->bytes));
	if (finding->bytes >= 1024)
		fprintf(out, " (%s)", text_size(finding->bytes).text);
	write_labels(out, finding);
}

void describe_over_budget(FILE *out, const struct finding *finding)
{
	const struct budget_details *budget = &finding->details.budget;

	fprintf(out, "a peak of %s%s is %s over the budget of %s",
		text_size(budget->peak).text, budget->may_rise ? " so far" : "",
		text_size(budget->peak - budget->limit).text,
		text_size(budget->limit).text);
	if (finding->count > 1)
		fprintf(out,
			" (the highest of %" PRIu64
			" processes that went over)",
			finding->count);
}

void describe_excess(FILE *out, const struct finding *finding)
{
	fputs(finding->details.message.text, out);
	write_labels(out, finding);
}

void describe_message(FILE *out, const struct finding *finding)
{
	fputs(finding->details.message.text, out);
	write_repeats(out, finding);
}
