// SPDX-License-Identifier: MIT
#include "cli/report/groups.h"

#include <search.h>

#include "cli/support/support.h"

/* An entry of a tree that leads to a group. */
struct key {
	const struct finding *finding;
	size_t group;
};

static const struct stack *own_stack(const struct finding *finding)
{
	static const struct stack none;
	const struct stack *stack = finding->stacks[finding_own_role(finding)];

	return stack ? stack->essence : &none;
}

const struct frame *finding_place(const struct finding *finding)
{
	const struct stack *stack = own_stack(finding);

	return stack->depth ?
		       &stack->frames[stack_first_own(stack) % stack->depth] :
		       NULL;
}

/* Findings of one kind and place stay apart if this differs. */
static uint64_t group_key(const struct finding *finding)
{
	if (finding_is_leak(finding))
		return finding->details.leak.growing;
	/* Reads and writes through one bad pointer are one mistake. */
	if (finding_has(finding, DETAILS_ACCESS))
		return 0;
	return details_key(finding_info(finding)->details, &finding->details);
}

static int by_place(const void *left, const void *right)
{
	const struct finding *a = ((const struct key *)left)->finding;
	const struct finding *b = ((const struct key *)right)->finding;
	const struct frame *here = finding_place(a), *there = finding_place(b);
	const int orders[] = {
		COMPARE(a->kind, b->kind),
		COMPARE(a->object, b->object),
		COMPARE(group_key(a), group_key(b)),
		compare_text(a->command, b->command),
		COMPARE(!here, !there),
		here && there ? frame_compare(here, there) : 0,
		/* That may be just the call of a toolkit's main loop. */
		here && there ? frame_compare(own_stack(a)->frames,
					      own_stack(b)->frames) :
				0,
	};

	for (size_t i = 0; i < ARRAY_SIZE(orders); i++)
		if (orders[i])
			return orders[i];
	return 0;
}

static int by_stack(const void *left, const void *right)
{
	const struct finding *a = ((const struct key *)left)->finding;
	const struct finding *b = ((const struct key *)right)->finding;
	int order = COMPARE(a->object, b->object);

	return order ? order :
		       COMPARE((uintptr_t)own_stack(a),
			       (uintptr_t)own_stack(b));
}

static int by_importance(const void *left, const void *right)
{
	const struct group *a = left, *b = right;

	return finding_compare_importance(&a->sum, &b->sum);
}

static void add_up(struct finding *sum, const struct finding *finding,
		   bool is_first)
{
	if (is_first)
		*sum = finding_copy(finding);
	else
		finding_merge(sum, finding);
}

struct groups groups_make(const struct finding_list *findings, bool merge)
{
	void *places = NULL, *growing = NULL;
	struct groups groups = {};

	for (size_t i = 0; i < findings->count; i++) {
		struct finding *finding = findings->items[i];
		struct key key = { finding, groups.count }, *known = NULL;
		struct group *group;

		if (finding->kind == FINDING_LEAK && groups.items &&
		    (known = tree_find(&growing, &key, by_stack))) {
			group = &groups.items[known->group];
			add_up(&group->leaked, finding, !group->leak_count++);
			continue;
		}
		if (merge && (known = tree_find(&places, &key, by_place)))
			key.group = known->group;
		else if (merge)
			tree_add(&places, &key, sizeof(key), by_place);
		group = known && groups.items ?
				&groups.items[key.group] :
				ARRAY_ADD(groups.items, groups.count);
		add_up(&group->sum, finding, !known);
		finding_list_add(&group->members, finding);
		if (finding->kind == FINDING_GROWTH &&
		    !tree_find(&growing, &key, by_stack))
			tree_add(&growing, &key, sizeof(key), by_stack);
	}
	tdestroy(places, free);
	tdestroy(growing, free);
	ARRAY_SORT(groups.items, groups.count, by_importance);
	return groups;
}

void groups_clear(struct groups *groups)
{
	for (size_t i = 0; i < groups->count; i++) {
		free(groups->items[i].members.items);
		finding_clear(&groups->items[i].sum);
		finding_clear(&groups->items[i].leaked);
	}
	free(groups->items);
}

size_t group_common_depth(const struct group *group)
{
	const struct stack *first = own_stack(group->members.items[0]);
	size_t common = first->depth;

	for (size_t i = 1; i < group->members.count; i++) {
		const struct stack *stack = own_stack(group->members.items[i]);
		size_t same = 0;

		while (same < MIN(common, stack->depth) &&
		       !frame_compare(&first->frames[same],
				      &stack->frames[same]))
			same++;
		common = same;
	}
	return common;
}
