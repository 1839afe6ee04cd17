// SPDX-License-Identifier: MIT
#include "util/table.h"

#include <stdlib.h>

#define SMALLEST_BITS 4
#define LARGEST_BITS 30
/* A table this small never shrinks, or each batch of names would resize it. */
#define KEPT_BITS 13

/* Lets an empty table be searched without memory of its own. Never written. */
static struct table_entry no_entries[2];

void table_init(struct table *table)
{
	*table =
		(struct table){ .entries = no_entries, .mask = 1, .shift = 31 };
}

void table_fini(struct table *table)
{
	if (table->entries != no_entries)
		free(table->entries);
	table_init(table);
}

bool table_resize(struct table *table, size_t count)
{
	struct table resized = { 0 };
	unsigned int bits = SMALLEST_BITS;

	if (count >= BIT(LARGEST_BITS - 1))
		return false;
	while (BIT(bits - 1) <= count)
		bits++;
	resized.entries = calloc(BIT(bits), sizeof(*resized.entries));
	if (!resized.entries)
		return false;
	resized.mask = BIT(bits) - 1;
	resized.shift = 32 - bits;
	resized.most = BIT(bits - 1);
	resized.least = bits > KEPT_BITS ? BIT(bits) / 32 : 0;

	table_for_each(entry, table)
		table_fill(&resized, table_probe(&resized, entry->name),
			   entry->name, entry->value);
	table_fini(table);
	*table = resized;
	return true;
}
