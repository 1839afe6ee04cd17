// SPDX-License-Identifier: MIT
#include "cli/suppress/suppress.h"

#include <search.h>
#include <string.h>

#include "cli/data/repeats.h"
#include "cli/suppress/file.h"
#include "cli/support/status.h"
#include "cli/support/support.h"

/* Where leaked objects were created. */
struct origin {
	const struct stack *stack;
	enum kind object;
	/* A label of theirs. One that no line silences growth for is preferred. */
	char *label;
	bool has_preferred_label;
};

char *suppressions_parse(struct suppressions *suppressions, const char *file,
			 const char *text)
{
	for (size_t number = 1, length; *text; number++) {
		const char *next = suppressions_next_line(text, &length);
		struct rule rule;
		char *problem = rule_parse(&rule, text, length), *message;

		if (problem) {
			message = xasprintf("%s: line %zu: %s", file, number,
					    problem);
			free(problem);
			return message;
		}
		text = next;
		if (!rule.key)
			continue;
		index_add(&suppressions->index, &rule, suppressions->count);
		*ARRAY_ADD(suppressions->items, suppressions->count) =
			(struct suppression){ .rule = rule,
					      .file = file,
					      .line = number };
		suppressions->use_labels |= rule.subject == SUBJECT_LABEL;
	}
	return NULL;
}

void suppressions_load(struct suppressions *suppressions, const char *path)
{
	char *text, *message = suppressions_read(path, &text);

	message = message ?: suppressions_parse(suppressions, path, text);
	free(text);
	if (message)
		die(EXIT_USAGE, "%s", message);
	*ARRAY_ADD(suppressions->paths, suppressions->path_count) =
		realpath(path, NULL);
}

bool suppressions_came_from(const struct suppressions *suppressions,
			    const char *path)
{
	char *resolved = realpath(path, NULL);
	bool found = false;

	for (size_t i = 0; resolved && i < suppressions->path_count; i++)
		found |= !compare_text(resolved, suppressions->paths[i]);
	free(resolved);
	return found;
}

/*
 * Who silenced a leak before there was growth has silenced its cause. A written
 * line leaves growth in sight, unless that may only be a slower machine's load.
 */
static bool covers_growth(const struct rule *rule,
			  const struct finding *finding)
{
	const struct growth_details *growth =
		&finding_details(finding, DETAILS_GROWTH)->growth;

	return rule->kind == FINDING_LEAK && growth->leaked &&
	       (rule->subject != SUBJECT_CHAIN ||
		(growth->axis == AXIS_MILLISECONDS && rule_has_limit(rule)));
}

static bool kind_matches(const struct rule *rule, const struct finding *finding)
{
	if (rule->object != NO_OBJECT && rule->object != finding->object)
		return false;
	/* Or a line for any kind would hide that it was exceeded itself. */
	if (finding->kind == FINDING_SUPPRESSION_EXCEEDED &&
	    rule_has_limit(rule))
		return false;
	return rule->kind == ANY_KIND || rule->kind == (int)finding->kind ||
	       covers_growth(rule, finding);
}

/*
 * A line without a limit takes all that it matches. Of the others, the line that
 * was written for the finding has counted it, though a shorter chain matches too.
 */
static bool is_better(const struct rule *a, const struct rule *b,
		      const char *own_key)
{
	int order = COMPARE(!rule_has_limit(a), !rule_has_limit(b));

	order = order ?:
			COMPARE(!compare_text(a->key, own_key),
				!compare_text(b->key, own_key));
	order = order ?: COMPARE(strlen(a->key), strlen(b->key));
	order = order ?: COMPARE(a->limit.objects, b->limit.objects);
	return (order ?: COMPARE(a->limit.bytes, b->limit.bytes)) > 0;
}

struct suppression *suppressions_match(struct suppressions *suppressions,
				       const struct finding *finding,
				       const char *label)
{
	struct suppression *best = NULL;
	char *own_key = NULL;
	struct numbers found;

	if (!suppressions->count)
		return NULL;
	found = index_search(&suppressions->index,
			     finding->stacks[finding_own_role(finding)], label);
	for (size_t i = 0; i < found.count; i++) {
		struct suppression *each = &suppressions->items[found.items[i]];

		if (each == best || !kind_matches(&each->rule, finding))
			continue;
		each->matched = true;
		if (best && !own_key && rule_has_limit(&best->rule))
			own_key = rule_key_for(finding);
		if (!best || is_better(&each->rule, &best->rule, own_key))
			best = each;
	}
	free(own_key);
	free(found.items);
	return best;
}

bool suppressions_cover(struct suppressions *suppressions,
			const struct finding *finding)
{
	struct numbers found;
	bool covers = false;

	if (!suppressions || !suppressions->count)
		return false;
	found = index_search(&suppressions->index,
			     finding->stacks[finding_own_role(finding)],
			     suppressions_label_of(suppressions, finding));
	for (size_t i = 0; i < found.count; i++)
		covers |= kind_matches(
			&suppressions->items[found.items[i]].rule, finding);
	free(found.items);
	return covers;
}

/* Gives the sum of its repeats. */
static const struct finding *keep_finding(struct suppression *suppression,
					  const struct finding *finding)
{
	struct finding *sum =
		tree_find(&suppression->findings, finding, finding_compare);
	struct finding copy;

	if (sum) {
		finding_merge(sum, finding);
		return sum;
	}
	copy = finding_copy(finding);
	sum = tree_add(&suppression->findings, &copy, sizeof(copy),
		       finding_compare);
	finding_list_add(&suppression->silenced, sum);
	return sum;
}

void suppression_charge(const struct suppressions *suppressions,
			struct suppression *suppression,
			const struct finding *finding)
{
	const struct finding *sum;

	/* The objects of such growth were counted as leaks. */
	if (!rule_has_limit(&suppression->rule) ||
	    covers_growth(&suppression->rule, finding)) {
		if (suppressions->keeps_findings)
			keep_finding(suppression, finding);
		return;
	}
	suppression->charged.objects += finding->count;
	suppression->charged.bytes += finding_total_bytes(finding);
	sum = keep_finding(suppression, finding);
	if (!suppression->largest ||
	    finding_compare_importance(sum, suppression->largest) < 0)
		suppression->largest = sum;
}

size_t suppressions_count_unused(const struct suppressions *suppressions)
{
	size_t count = 0;

	for (size_t i = 0; suppressions && i < suppressions->count; i++)
		count += !suppressions->items[i].matched;
	return count;
}

static int compare_origins(const void *left, const void *right)
{
	const struct origin *a = left, *b = right;

	return COMPARE(a->object, b->object) ?:
		       COMPARE((uintptr_t)a->stack, (uintptr_t)b->stack);
}

static struct origin origin_of(const struct finding *finding)
{
	const struct stack *stack = finding->stacks[STACK_CREATED];

	return (struct origin){ .stack = stack ? stack->essence : NULL,
				.object = finding->object };
}

static const char *first_label(const struct finding *finding)
{
	return finding->labels.count ? finding->labels.items[0] : NULL;
}

static bool silences_growth(struct suppressions *suppressions,
			    const struct finding *leak)
{
	const struct finding growth = { .kind = FINDING_GROWTH,
					.object = leak->object,
					.details.growth.leaked = true };
	struct numbers found =
		index_search(&suppressions->index, NULL, first_label(leak));
	bool silences = false;

	for (size_t i = 0; i < found.count; i++) {
		const struct rule *rule =
			&suppressions->items[found.items[i]].rule;

		silences |= rule->subject == SUBJECT_LABEL &&
			    kind_matches(rule, &growth);
	}
	free(found.items);
	return silences;
}

void suppressions_note_leak(struct suppressions *suppressions,
			    const struct finding *leak)
{
	struct origin wanted = origin_of(leak), *origin;
	const char *label = first_label(leak);

	if (!suppressions->use_labels || !wanted.stack)
		return;
	origin = tree_find(&suppressions->origins, &wanted, compare_origins) ?:
			 tree_add(&suppressions->origins, &wanted,
				  sizeof(wanted), compare_origins);
	if (origin->has_preferred_label)
		return;
	free(origin->label);
	origin->label = label ? xstrdup(label) : NULL;
	origin->has_preferred_label = !silences_growth(suppressions, leak);
}

const char *suppressions_label_of(const struct suppressions *suppressions,
				  const struct finding *finding)
{
	const struct origin wanted = origin_of(finding), *origin = NULL;

	if (finding->kind == FINDING_GROWTH)
		origin = tree_find(&suppressions->origins, &wanted,
				   compare_origins);
	return origin ? origin->label : first_label(finding);
}

static void free_origin(void *origin)
{
	free(((struct origin *)origin)->label);
	free(origin);
}

void suppressions_clear(struct suppressions *suppressions)
{
	for (size_t i = 0; i < suppressions->count; i++) {
		free(suppressions->items[i].rule.key);
		free(suppressions->items[i].silenced.items);
		tdestroy(suppressions->items[i].findings, finding_free);
	}
	for (size_t i = 0; i < suppressions->path_count; i++)
		free(suppressions->paths[i]);
	free(suppressions->paths);
	free(suppressions->items);
	index_clear(&suppressions->index);
	tdestroy(suppressions->origins, free_origin);
	*suppressions = (struct suppressions){};
}
