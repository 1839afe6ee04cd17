/* SPDX-License-Identifier: MIT */
/*
 * A hash table for the checker. Its memory comes from mmap(), so that it works
 * in a fault handler and does not show in the program's heap.
 */
#ifndef GEMGL_CHECK_RECORD_LOOKUP_H
#define GEMGL_CHECK_RECORD_LOOKUP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct lookup_key {
	uint64_t high, low;
};

#define LOOKUP_KEY(a, b) ((struct lookup_key){ (uint64_t)(a), (uint64_t)(b) })

#define POINTER_KEY(pointer) LOOKUP_KEY((uintptr_t)(pointer), 0)

/* All zero is an empty table. */
struct lookup {
	struct lookup_slot *slots;
	size_t capacity;
	size_t count;
};

/* Values are not 0, which stands for none. */
uint32_t lookup_get(const struct lookup *table, struct lookup_key key);
bool lookup_set(struct lookup *table, struct lookup_key key, uintptr_t value);
/* Gives the value that it had. */
uint32_t lookup_remove(struct lookup *table, struct lookup_key key);
void lookup_clear(struct lookup *table);

/* For a table whose values are pointers. */
void *lookup_get_pointer(const struct lookup *table, struct lookup_key key);
/* Gives each in turn, and then NULL. @cursor starts at 0. */
void *lookup_next_pointer(const struct lookup *table, size_t *cursor);

/* Zeroed memory to munmap(), or NULL. */
void *pages_alloc(size_t size);

static inline uint64_t hash_word(uint64_t hash, uint64_t word)
{
	hash = (hash ^ word) * 0x9e3779b97f4a7c15;
	return (hash ^ hash >> 29) + 1;
}

/* NULL counts as empty. */
static inline uint64_t hash_text(uint64_t hash, const char *text)
{
	while (text && *text)
		hash = hash_word(hash, (unsigned char)*text++);
	return hash_word(hash, 0);
}

#endif
