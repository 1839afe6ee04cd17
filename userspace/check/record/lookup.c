// SPDX-License-Identifier: MIT
#include "check/record/lookup.h"

#include <sys/mman.h>

#define FIRST_CAPACITY 128

struct lookup_slot {
	struct lookup_key key;
	uintptr_t value;
};

void *pages_alloc(size_t size)
{
	void *pages = mmap(NULL, size, PROT_READ | PROT_WRITE,
			   MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	return pages == MAP_FAILED ? NULL : pages;
}

static size_t home_of(const struct lookup *table, struct lookup_key key)
{
	return hash_word(hash_word(0, key.high), key.low) &
	       (table->capacity - 1);
}

/* The key's slot, or the empty one where it would go. */
static struct lookup_slot *probe(const struct lookup *table,
				 struct lookup_key key)
{
	for (size_t i = home_of(table, key);; i++) {
		struct lookup_slot *slot =
			&table->slots[i & (table->capacity - 1)];

		if (!slot->value ||
		    (slot->key.high == key.high && slot->key.low == key.low))
			return slot;
	}
}

static bool grow(struct lookup *table)
{
	struct lookup bigger = {
		.capacity = table->slots ? 2 * table->capacity : FIRST_CAPACITY,
		.count = table->count,
	};

	bigger.slots = pages_alloc(bigger.capacity * sizeof(*bigger.slots));
	if (!bigger.slots)
		return false;
	for (size_t i = 0; table->slots && i < table->capacity; i++)
		if (table->slots[i].value)
			*probe(&bigger, table->slots[i].key) = table->slots[i];
	lookup_clear(table);
	*table = bigger;
	return true;
}

uint32_t lookup_get(const struct lookup *table, struct lookup_key key)
{
	return (uintptr_t)lookup_get_pointer(table, key);
}

void *lookup_get_pointer(const struct lookup *table, struct lookup_key key)
{
	return table->slots ? (void *)probe(table, key)->value : NULL;
}

bool lookup_set(struct lookup *table, struct lookup_key key, uintptr_t value)
{
	struct lookup_slot *slot;

	if (table->count >= table->capacity / 4 * 3 && !grow(table))
		return false;
	slot = probe(table, key);
	table->count += !slot->value;
	*slot = (struct lookup_slot){ key, value };
	return true;
}

uint32_t lookup_remove(struct lookup *table, struct lookup_key key)
{
	const struct lookup_slot *slot = table->slots ? probe(table, key) :
							NULL;
	uintptr_t value = slot ? slot->value : 0;
	size_t mask = table->capacity - 1, gap;

	if (!value)
		return 0;

	/* Entries move back into the gap, so no tombstones build up. */
	gap = slot - table->slots;
	for (size_t i = (gap + 1) & mask; table->slots[i].value;
	     i = (i + 1) & mask) {
		size_t home = home_of(table, table->slots[i].key);

		if (((i - home) & mask) >= ((i - gap) & mask)) {
			table->slots[gap] = table->slots[i];
			gap = i;
		}
	}
	table->slots[gap].value = 0;
	table->count--;
	return value;
}

void *lookup_next_pointer(const struct lookup *table, size_t *cursor)
{
	while (*cursor < table->capacity) {
		uintptr_t value = table->slots[(*cursor)++].value;

		if (value)
			return (void *)value;
	}
	return NULL;
}

void lookup_clear(struct lookup *table)
{
	if (table->slots)
		munmap(table->slots, table->capacity * sizeof(*table->slots));
	*table = (struct lookup){};
}
