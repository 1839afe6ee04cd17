// SPDX-License-Identifier: MIT
#include "cli/data/span_shares.h"

#include <string.h>

#include "cli/support/support.h"

/* The index of the first share whose name is not before @name. */
static size_t place_of(const struct span_shares *shares, const char *name)
{
	size_t low = 0, high = shares->count;

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (strcmp(shares->items[middle].name, name) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

void span_shares_add(struct span_shares *shares, const char *name,
		     uint64_t count, uint64_t bytes)
{
	size_t at, later;

	if (!name)
		return;
	at = place_of(shares, name);
	later = shares->count - at;
	if (!later || strcmp(shares->items[at].name, name) != 0) {
		ARRAY_ADD(shares->items, shares->count);
		memmove(&shares->items[at + 1], &shares->items[at],
			later * sizeof(shares->items[0]));
		shares->items[at] =
			(struct span_share){ .name = xstrdup(name) };
	}
	shares->items[at].count += count;
	shares->items[at].bytes += bytes;
}

void span_shares_merge(struct span_shares *into, const struct span_shares *from)
{
	for (size_t i = 0; i < from->count; i++)
		span_shares_add(into, from->items[i].name, from->items[i].count,
				from->items[i].bytes);
}

struct span_shares span_shares_copy(const struct span_shares *shares)
{
	struct span_shares copy = {};

	span_shares_merge(&copy, shares);
	return copy;
}

void span_shares_clear(struct span_shares *shares)
{
	for (size_t i = 0; i < shares->count; i++)
		free(shares->items[i].name);
	free(shares->items);
	*shares = (struct span_shares){};
}
