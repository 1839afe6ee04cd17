// SPDX-License-Identifier: MIT
#include "cli/data/finding.h"

#include "cli/support/support.h"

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
