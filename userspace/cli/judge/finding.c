// SPDX-License-Identifier: MIT
#include "cli/judge/finding.h"

#include "cli/support/support.h"

const char *const finding_kind_names[FINDING_KINDS] = {
	[FINDING_CRASH] = "crash",
	[FINDING_USE_AFTER_UNMAP] = "use-after-unmap",
	[FINDING_OVERRUN] = "overrun",
	[FINDING_DOUBLE_DELETE] = "double-delete",
	[FINDING_UNKNOWN_DELETE] = "unknown-delete",
	[FINDING_BIND_DELETED] = "bind-deleted",
	[FINDING_NO_CONTEXT] = "no-context",
	[FINDING_GROWTH] = "growth",
	[FINDING_LEAK] = "leak",
	[FINDING_HELD] = "held",
};

void finding_list_add(struct finding_list *list, struct finding *finding)
{
	// NOLINTNEXTLINE(bugprone-sizeof-expression): an array of pointers.
	*ARRAY_ADD(list->items, list->count) = finding;
}

void finding_list_sort(struct finding_list *list,
		       int (*compare)(const void *, const void *))
{
	// NOLINTNEXTLINE(bugprone-sizeof-expression): an array of pointers.
	ARRAY_SORT(list->items, list->count, compare);
}

bool finding_is_leak(const struct finding *finding)
{
	return finding->kind == FINDING_LEAK || finding->kind == FINDING_HELD;
}

bool finding_is_amount(const struct finding *finding)
{
	return finding_is_leak(finding) || finding->kind == FINDING_GROWTH;
}

uint64_t finding_total_bytes(const struct finding *finding)
{
	return finding->bytes + finding->holds.bytes;
}

enum stack_role finding_own_role(const struct finding *finding)
{
	if (finding_is_amount(finding))
		return STACK_CREATED;
	return finding->access == ACCESS_CANARY ? STACK_MAPPED : STACK_AT;
}

static uintptr_t identity(const struct finding *finding, enum stack_role role)
{
	const struct stack *stack = finding->stacks[role];

	if (role > STACK_CREATED ||
	    (role == STACK_CREATED && !finding_is_amount(finding)))
		return 0;
	return stack ? (uintptr_t)stack->essence : 0;
}

int finding_compare(const void *left, const void *right)
{
	const struct finding *a = left, *b = right;
	const int orders[] = {
		COMPARE(a->kind, b->kind),
		COMPARE(a->object, b->object),
		COMPARE(a->access, b->access),
		COMPARE(a->axis, b->axis),
		COMPARE(a->signal, b->signal),
		COMPARE(a->follows_failure, b->follows_failure),
	};
	int order = 0;

	for (size_t i = 0; !order && i < ARRAY_SIZE(orders); i++)
		order = orders[i];
	for (int role = 0; !order && role < STACK_ROLES; role++)
		order = COMPARE(identity(a, role), identity(b, role));
	return order ? order : compare_text(a->command, b->command);
}

static int first_line(const struct finding *finding)
{
	for (int role = 0; role < STACK_ROLES; role++)
		if (finding->stacks[role] && finding->stacks[role]->depth)
			return finding->stacks[role]->frames[0].line;
	return 0;
}

int finding_compare_importance(const struct finding *a, const struct finding *b)
{
	int order =
		COMPARE(MIN(a->kind, FINDING_LEAK), MIN(b->kind, FINDING_LEAK));

	if (!order && finding_is_amount(a))
		order = COMPARE(finding_total_bytes(b), finding_total_bytes(a));
	if (!order)
		order = COMPARE(a->kind, b->kind);
	if (!order)
		order = COMPARE(b->count, a->count);
	return order ? order : COMPARE(first_line(a), first_line(b));
}

void finding_merge(struct finding *into, const struct finding *from)
{
	into->count += from->count;
	into->bytes += from->bytes;
	into->live_as |= from->live_as;
	into->meant_kinds |= from->meant_kinds;
	into->holds.objects += from->holds.objects;
	into->holds.bytes += from->holds.bytes;
	into->held_kinds |= from->held_kinds;
	into->growing |= from->growing;
	into->objects_rate += from->objects_rate;
	into->bytes_rate += from->bytes_rate;
	if (!into->owner) {
		into->owner = from->owner;
		into->owner_leaked = from->owner_leaked;
	}
	for (int role = STACK_ALLOCATED; role < STACK_ROLES; role++)
		if (!into->stacks[role])
			into->stacks[role] = from->stacks[role];
	text_set_merge(&into->labels, &from->labels);
	text_set_merge(&into->holders, &from->holders);
	text_set_merge(&into->processes, &from->processes);
}

struct finding finding_copy(const struct finding *finding)
{
	struct finding copy = *finding;

	copy.command = finding->command ? xstrdup(finding->command) : NULL;
	copy.labels = copy.holders = copy.processes = (struct text_set){};
	text_set_merge(&copy.labels, &finding->labels);
	text_set_merge(&copy.holders, &finding->holders);
	text_set_merge(&copy.processes, &finding->processes);
	return copy;
}

void finding_clear(struct finding *finding)
{
	free(finding->command);
	text_set_clear(&finding->labels);
	text_set_clear(&finding->holders);
	text_set_clear(&finding->processes);
}
