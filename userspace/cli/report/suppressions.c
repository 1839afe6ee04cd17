// SPDX-License-Identifier: MIT
/* Writes a suppressions file, or brings one up to date. */
#include <string.h>

#include "cli/report/write.h"
#include "cli/suppress/file.h"
#include "cli/suppress/suppress.h"

/* A line that the file must have, with at least these limits. */
struct need {
	char *key;
	struct usage amount;
	bool is_met;
};

struct needs {
	struct need *items;
	size_t count;
};

static int by_key(const void *left, const void *right)
{
	const struct need *a = left, *b = right;

	return strcmp(a->key, b->key);
}

static void add_findings(struct needs *needs,
			 const struct finding_list *findings)
{
	for (size_t i = 0; i < findings->count; i++) {
		const struct finding *finding = findings->items[i];
		uint64_t bytes = finding_total_bytes(finding);

		/* The line that was exceeded is raised instead. */
		if (finding->kind == FINDING_SUPPRESSION_EXCEEDED)
			continue;
		*ARRAY_ADD(needs->items, needs->count) = (struct need){
			.key = rule_key_for(finding),
			.amount = { finding->count,
				    bytes || finding_is_amount(finding) ?
					    bytes :
					    NO_LIMIT },
		};
	}
}

static void add_exceeded(struct needs *needs,
			 const struct suppressions *suppressions)
{
	for (size_t i = 0; suppressions && i < suppressions->count; i++) {
		const struct suppression *each = &suppressions->items[i];
		const struct usage *limit = &each->rule.limit;

		if (!rule_allows(&each->rule, each->charged))
			*ARRAY_ADD(needs->items, needs->count) = (struct need){
				.key = xstrdup(each->rule.key),
				.amount = { MAX(limit->objects,
						each->charged.objects),
					    MAX(limit->bytes,
						each->charged.bytes) },
			};
	}
}

static uint64_t sum_of(uint64_t a, uint64_t b)
{
	return a > NO_LIMIT - b ? NO_LIMIT : a + b;
}

static uint64_t larger_of(uint64_t a, uint64_t b)
{
	return MAX(a, b);
}

/* Sorts them, and makes one of those with the same key. */
static void fold(struct needs *needs, uint64_t (*combine)(uint64_t, uint64_t))
{
	size_t kept = 0;

	ARRAY_SORT(needs->items, needs->count, by_key);
	for (size_t i = 0; i < needs->count; i++) {
		const struct need *need = &needs->items[i];
		struct usage *last;

		if (!kept || by_key(&needs->items[kept - 1], need)) {
			needs->items[kept++] = *need;
			continue;
		}
		last = &needs->items[kept - 1].amount;
		last->objects = combine(last->objects, need->amount.objects);
		last->bytes = combine(last->bytes, need->amount.bytes);
		free(need->key);
	}
	needs->count = kept;
}

/* What one run found adds up, and a line allows for the worst of the runs. */
static struct needs needs_of(const struct report *report)
{
	struct needs all = {};

	for (size_t i = 0; i <= report->point_count; i++) {
		const struct report *run = i ? report->points[i - 1].rerun :
					       report;
		struct needs own = {};

		add_findings(&own, &run->findings);
		add_findings(&own, &run->warnings);
		fold(&own, sum_of);
		for (size_t j = 0; j < own.count; j++)
			*ARRAY_ADD(all.items, all.count) = own.items[j];
		free(own.items);
	}
	add_exceeded(&all, report->criteria.suppressions);
	fold(&all, larger_of);
	return all;
}

/* True if its limits had to be raised. They never fall: other programs may need them. */
static bool copy_line(FILE *out, const char *line, size_t length,
		      struct needs *needs)
{
	struct need *need = NULL;
	struct rule rule;

	free(rule_parse(&rule, line, length));
	if (rule.key && needs->count)
		need = bsearch(&(struct need){ .key = rule.key }, needs->items,
			       needs->count, sizeof(*need), by_key);
	free(rule.key);
	if (need)
		need->is_met = true;
	if (!need || rule_allows(&rule, need->amount)) {
		fwrite(line, 1, length, out);
		return false;
	}
	fwrite(line, 1, rule.limits_from, out);
	rule_write_limits(
		out,
		(struct usage){ MAX(rule.limit.objects, need->amount.objects),
				MAX(rule.limit.bytes, need->amount.bytes) });
	fwrite(line + rule.limits_to, 1, length - rule.limits_to, out);
	return true;
}

/* Sorted, so that a file under version control changes only with its findings. */
struct suppression_changes
report_write_suppressions(const struct report *report, const char *earlier,
			  FILE *out)
{
	const char *newline = strstr(earlier, "\r\n") ? "\r\n" : "\n";
	struct suppression_changes changes = {};
	struct needs needs = needs_of(report);

	if (!*earlier)
		fputs("# Known findings, for gemgl's --suppressions. Remove each line once it is fixed.\n",
		      out);
	for (const char *line = earlier, *next; *line; line = next) {
		size_t length;

		next = suppressions_next_line(line, &length);
		changes.raised += copy_line(out, line, length, &needs);
		fwrite(line + length, 1, next - line - length, out);
		if (!line[length])
			fputs(newline, out);
	}
	for (size_t i = 0; i < needs.count; i++) {
		if (!needs.items[i].is_met) {
			fprintf(out, "%s  # ", needs.items[i].key);
			rule_write_limits(out, needs.items[i].amount);
			fputs(newline, out);
			changes.added++;
		}
		free(needs.items[i].key);
	}
	free(needs.items);
	return changes;
}
