// SPDX-License-Identifier: MIT
#include "cli/data/repeats.h"

#include "cli/support/support.h"

static uintptr_t identity(const struct finding *finding, enum stack_role role)
{
	const struct stack *stack = finding->stacks[role];

	return stack && finding_info(finding)->same & BIT(role) ?
		       (uintptr_t)stack->essence :
		       0;
}

static uint64_t key_of(const struct finding *finding)
{
	return details_key(finding_info(finding)->details, &finding->details);
}

int finding_compare(const void *left, const void *right)
{
	const struct finding *a = left, *b = right;
	int order = COMPARE(a->kind, b->kind);

	order = order ?: COMPARE(a->object, b->object);
	order = order ?: COMPARE(a->is_tentative, b->is_tentative);
	order = order ?: COMPARE(a->is_probe, b->is_probe);
	order = order ?: COMPARE(key_of(a), key_of(b));
	for (int role = 0; !order && role < STACK_ROLES; role++)
		order = COMPARE(identity(a, role), identity(b, role));
	return order ?: compare_text(a->command, b->command);
}

static int first_line(const struct finding *finding)
{
	for (int i = 0; i < STACK_ROLES; i++) {
		const struct stack *stack =
			finding->stacks[stack_roles[i].role];

		if (stack && stack->depth)
			return stack->frames[0].line;
	}
	return 0;
}

int finding_compare_importance(const struct finding *a, const struct finding *b)
{
	const struct finding_kind_info *first = finding_info(a),
				       *second = finding_info(b);
	int order = 0;

	/* Between a leak and what is held, only the size matters. */
	if (finding_is_amount(a) && first->details == second->details)
		order = COMPARE(finding_total_bytes(b), finding_total_bytes(a));
	order = order ?: COMPARE(first->rank, second->rank);
	order = order ?: COMPARE(b->count, a->count);
	return order ?: COMPARE(first_line(a), first_line(b));
}

void finding_merge(struct finding *into, const struct finding *from)
{
	const struct finding_kind_info *info = finding_info(into);

	into->count += from->count;
	into->bytes += from->bytes;
	details_merge(info->details, &into->details, &from->details);
	for (int role = 0; role < STACK_ROLES; role++)
		if (!into->stacks[role] && !(info->same & BIT(role)))
			into->stacks[role] = from->stacks[role];
	text_set_merge(&into->labels, &from->labels);
	text_set_merge(&into->processes, &from->processes);
	span_shares_merge(&into->spans, &from->spans);
	looks_merge(&into->looks, &from->looks);
}

struct finding finding_copy(const struct finding *finding)
{
	struct finding copy = *finding;

	copy.command = finding->command ? xstrdup(finding->command) : NULL;
	copy.labels = text_set_copy(&finding->labels);
	copy.processes = text_set_copy(&finding->processes);
	copy.spans = span_shares_copy(&finding->spans);
	copy.looks = looks_copy(&finding->looks);
	copy.details =
		details_copy(finding_info(finding)->details, &finding->details);
	return copy;
}

void finding_clear(struct finding *finding)
{
	free(finding->command);
	text_set_clear(&finding->labels);
	text_set_clear(&finding->processes);
	span_shares_clear(&finding->spans);
	looks_clear(&finding->looks);
	details_clear(finding_info(finding)->details, &finding->details);
}

void finding_free(void *finding)
{
	finding_clear(finding);
	free(finding);
}
