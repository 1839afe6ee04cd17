// SPDX-License-Identifier: MIT
#include "cli/export/results.h"

#include <inttypes.h>
#include <string.h>

#include "cli/report/signature.h"
#include "cli/report/wording.h"

#define FNV_OFFSET 0xcbf29ce484222325
#define FNV_PRIME 0x100000001b3

struct fingerprinting {
	struct result *result;
	struct signature signature;
	uint64_t hash;
};

static struct result *add_finding(struct results *results,
				  struct finding *finding)
{
	struct result *result = ARRAY_ADD(results->items, results->count);

	result->finding = finding;
	result->rule = finding_info(finding)->name;
	result->message = wording_message(finding);
	result->stack = finding->stacks[finding_own_role(finding)];
	return result;
}

static void add_findings(struct results *results,
			 const struct finding_list *list, bool fail)
{
	for (size_t i = 0; i < list->count; i++)
		add_finding(results, list->items[i])->fails = fail;
}

static void add_point(struct results *results,
		      const struct failure_point *point)
{
	*ARRAY_ADD(results->items, results->count) = (struct result){
		.point = point,
		.rule = RULE_FAIL_EACH,
		.fails = true,
		.message = xasprintf(
			"with allocation %" PRIu64 " failed (%s %s): %s (%s)",
			point->ordinal,
			point->is_map ? "a map of a" : "the store of a",
			kinds[point->object].noun,
			outcomes[point->outcome].name,
			report_ending(point->rerun).text),
		.stack = point->stack,
	};
}

static void add_suppressed(struct results *results,
			   const struct suppression *suppression)
{
	const struct finding_list *list = &suppression->silenced;

	for (size_t i = 0; i < list->count; i++)
		add_finding(results, list->items[i])->suppression = suppression;
}

/* FNV-1a. Services store fingerprints, so what goes into them must never change. */
static uint64_t hash_text(uint64_t hash, const char *text)
{
	for (; text && *text; text++)
		hash = (hash ^ (unsigned char)*text) * FNV_PRIME;
	return hash * FNV_PRIME;
}

static uint64_t hash_of(const struct result *result,
			const struct signature *signature)
{
	const struct finding *finding = result->finding;
	enum kind object = finding ? finding->object : result->point->object;
	uint64_t hash = hash_text(FNV_OFFSET, result->rule);

	hash = hash_text(hash, object == NO_OBJECT ? NULL : kinds[object].noun);
	hash = hash_text(hash, finding ? finding->command : NULL);
	return hash_text(hash, signature->text);
}

static int by_hash_and_place(const void *left, const void *right)
{
	const struct fingerprinting *a = left, *b = right;
	int order = COMPARE(a->hash, b->hash);

	order = order ?: signature_compare_places(&a->signature, &b->signature);
	return order ?: strcmp(a->result->message, b->result->message);
}

/* Those from the same functions are numbered in the order of their lines. */
static void give_fingerprints(struct results *results)
{
	struct fingerprinting *list = xzalloc(results->count * sizeof(*list));
	unsigned int number = 0;

	for (size_t i = 0; i < results->count; i++) {
		list[i].result = &results->items[i];
		list[i].signature = signature_of(results->items[i].stack);
		list[i].hash = hash_of(list[i].result, &list[i].signature);
	}
	ARRAY_SORT(list, results->count, by_hash_and_place);
	for (size_t i = 0; i < results->count; i++) {
		struct short_text *print = &list[i].result->fingerprint;

		number = i && list[i].hash == list[i - 1].hash ? number + 1 : 1;
		snprintf(print->text, sizeof(print->text), "%016" PRIx64 ":%u",
			 list[i].hash, number);
		signature_clear(&list[i].signature);
	}
	free(list);
}

/* Takes over @text, and does nothing for NULL. */
static void notify(struct results *results, enum notice_weight weight,
		   const char *topic, char *text)
{
	if (text)
		*ARRAY_ADD(results->notices, results->notice_count) =
			(struct notice){ weight, topic, text };
}

static void notify_of_ending(struct results *results,
			     const struct report *report)
{
	if (report->end.stop_ns)
		notify(results, NOTICE_NOTE, "stopped",
		       xstrdup("--for ended the program, so leaks were not judged"));
	else if (report->end.timed_out)
		notify(results, NOTICE_CHECK_FAILED, "timed-out",
		       xstrdup("the program timed out"));
	else if (report->end.wait_status)
		notify(results, NOTICE_PROGRAM_FAILED, "program-failed",
		       xasprintf("the program ended with %s",
				 report_ending(report).text));
}

static void add_notices(struct results *results, const struct report *report)
{
	const struct criteria *criteria = &report->criteria;
	enum notice_weight gap =
		criteria->is_fully_strict ? NOTICE_CHECK_FAILED : NOTICE_GAP;

	if (report->incomplete)
		notify(results, NOTICE_CHECK_FAILED, "incomplete",
		       xstrdup("the check is incomplete"));
	notify_of_ending(results, report);
	for (size_t i = 0; i < report->unchecked_count; i++)
		notify(results, gap, "not-checked",
		       xasprintf("not checked: %s",
				 report->unchecked[i].message));
	if (!report->saw_gl && !report_unchecked_count(report))
		notify(results, criteria->allows_no_gl ? NOTICE_NOTE : gap,
		       "no-gl", xstrdup("no use of GL was seen"));
	notify(results, NOTICE_NOTE, "not-looked-at",
	       wording_not_checked(report));
	if (report_misses_growth(report))
		notify(results, NOTICE_NOTE, "too-short",
		       xstrdup("the run was too short to judge growth"));
	if (report->ignored_leaks)
		notify(results, NOTICE_NOTE, "ignored-leaks",
		       xasprintf("%" PRIu64
				 " leaked, which --leaks does not count",
				 report->ignored_leaks));
	for (size_t i = 0; i < report->notes.count; i++)
		notify(results, NOTICE_NOTE, "note",
		       xstrdup(report->notes.items[i]));
}

static struct source_root find_root(const struct results *results,
				    const char *given)
{
	const struct stack **stacks;
	struct source_root root;

	if (given)
		return source_root_at(given);
	stacks = xzalloc(results->count * sizeof(void *));
	for (size_t i = 0; i < results->count; i++)
		stacks[i] = results->items[i].stack;
	root = source_root_guess(stacks, results->count);
	free(stacks);
	return root;
}

struct results results_of(const struct report *report)
{
	const struct suppressions *suppressions = report->criteria.suppressions;
	struct results results = {};

	add_findings(&results, &report->findings, true);
	for (size_t i = 0; i < report->point_count; i++)
		if (outcomes[report->points[i].outcome].is_finding)
			add_point(&results, &report->points[i]);
	add_findings(&results, &report->warnings, false);
	add_findings(&results, &report->crashes, false);
	for (size_t i = 0; suppressions && i < suppressions->count; i++)
		add_suppressed(&results, &suppressions->items[i]);
	give_fingerprints(&results);
	add_notices(&results, report);
	results.root = find_root(&results, report->criteria.source_root);
	return results;
}

void results_clear(struct results *results)
{
	for (size_t i = 0; i < results->count; i++)
		free(results->items[i].message);
	for (size_t i = 0; i < results->notice_count; i++)
		free(results->notices[i].text);
	free(results->items);
	free(results->notices);
	source_root_clear(&results->root);
}

char *result_advice(const struct result *result)
{
	const struct finding *finding = result->finding;

	if (!finding)
		return xasprintf("Repeat it with --fail-alloc %" PRIu64 ".",
				 result->point->ordinal);
	if (!finding_takes_advice(finding))
		return NULL;
	return wording_advice(finding->kind, BIT(finding->object));
}
