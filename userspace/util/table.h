/* SPDX-License-Identifier: MIT */
/*
 * A hash table from non-zero names to pointers. Its size depends on the number
 * of entries alone, so a high name costs no more than a low one.
 */
#ifndef GEMGL_UTIL_TABLE_H
#define GEMGL_UTIL_TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "util/macros.h"

struct table_entry {
	uintptr_t name; /* 0 in an empty entry, whose value is NULL. */
	void *value;
};

struct table {
	struct table_entry *entries;
	uint32_t mask; /* The capacity, a power of two, less one. */
	uint32_t shift; /* A hash shifted right by this is an index. */
	uint32_t count;
	uint32_t most; /* The count at which the table is full. */
	uint32_t least; /* The count below which it shrinks. */
};

/* The body must not insert or remove. */
#define table_for_each(entry, table)                                 \
	for (struct table_entry * (entry) = (table)->entries;        \
	     (entry) <= (table)->entries + (table)->mask; (entry)++) \
		if ((entry)->name)

void table_init(struct table *table);
void table_fini(struct table *table);
/* Moves the entries to a table that suits @count. False without memory. */
bool table_resize(struct table *table, size_t count);

/* Multiplying by the golden ratio spreads runs of names most evenly. */
static inline uint32_t table_home(const struct table *table, uintptr_t name)
{
	return ((uint32_t)name * 0x9e3779b9u) >> table->shift;
}

/* The entry of @name, or the empty one where it would go. */
static inline struct table_entry *table_probe(const struct table *table,
					      uintptr_t name)
{
	uint32_t i = table_home(table, name);

	while (table->entries[i].name != name && table->entries[i].name)
		i = (i + 1) & table->mask;
	return &table->entries[i];
}

static inline void *table_get(const struct table *table, uintptr_t name)
{
	return table_probe(table, name)->value;
}

/* Makes room for @more entries. Pointers to entries do not survive. */
static inline bool table_reserve(struct table *table, size_t more)
{
	return likely(table->count + more <= table->most) ||
	       table_resize(table, table->count + more);
}

/* Fills an empty entry that table_probe() gave after table_reserve(). */
static inline void table_fill(struct table *table, struct table_entry *entry,
			      uintptr_t name, void *value)
{
	entry->name = name;
	entry->value = value;
	table->count++;
}

/* @name is not in the table yet. */
static inline bool table_insert(struct table *table, uintptr_t name,
				void *value)
{
	if (!table_reserve(table, 1))
		return false;
	table_fill(table, table_probe(table, name), name, value);
	return true;
}

static inline void table_erase(struct table *table, struct table_entry *entry)
{
	struct table_entry *entries = table->entries;
	uint32_t mask = table->mask;
	uint32_t hole = entry - entries;

	/* Pull back each later entry whose probe would stop at the hole. */
	for (uint32_t i = (hole + 1) & mask; entries[i].name;
	     i = (i + 1) & mask) {
		uint32_t home = table_home(table, entries[i].name);

		if (((i - home) & mask) >= ((i - hole) & mask)) {
			entries[hole] = entries[i];
			hole = i;
		}
	}
	entries[hole] = (struct table_entry){ 0 };
	if (unlikely(--table->count < table->least))
		table_resize(table, table->count);
}

/* Returns the value that @name had, or NULL. */
static inline void *table_remove(struct table *table, uintptr_t name)
{
	struct table_entry *entry = table_probe(table, name);
	void *value = entry->value;

	if (entry->name)
		table_erase(table, entry);
	return value;
}

#endif
