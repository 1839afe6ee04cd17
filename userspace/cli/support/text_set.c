// SPDX-License-Identifier: MIT
#include "cli/support/text_set.h"

#include <string.h>

#include "cli/support/support.h"

#define MAX_SET_ITEMS 32

bool text_set_has(const struct text_set *set, const char *text)
{
	for (size_t i = 0; i < set->count; i++)
		if (!strcmp(set->items[i], text))
			return true;
	return false;
}

void text_set_add(struct text_set *set, const char *text)
{
	if (!text || !*text || text_set_has(set, text))
		return;
	if (set->count == MAX_SET_ITEMS)
		set->has_more = true;
	else
		*ARRAY_ADD(set->items, set->count) = xstrdup(text);
}

void text_set_merge(struct text_set *into, const struct text_set *from)
{
	for (size_t i = 0; i < from->count; i++)
		text_set_add(into, from->items[i]);
	into->has_more |= from->has_more;
}

struct text_set text_set_copy(const struct text_set *set)
{
	struct text_set copy = {};

	text_set_merge(&copy, set);
	return copy;
}

void text_set_clear(struct text_set *set)
{
	for (size_t i = 0; i < set->count; i++)
		free(set->items[i]);
	free(set->items);
	*set = (struct text_set){};
}
