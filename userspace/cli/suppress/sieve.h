/* SPDX-License-Identifier: MIT */
/*
 * Picks, among many patterns, the few that may match a text, in a time that does
 * not depend on the others. A pattern can match only a text that contains its
 * longest run of plain characters, so those runs are kept in a trie.
 */
#ifndef GEMGL_CLI_SUPPRESS_SIEVE_H
#define GEMGL_CLI_SUPPRESS_SIEVE_H

#include <stddef.h>

struct numbers {
	size_t *items;
	size_t count;
};

void numbers_add(struct numbers *numbers, size_t number);

/* All zero is empty. */
struct sieve {
	struct sieve_node *nodes;
	size_t node_count;
	size_t searches;
};

void sieve_add(struct sieve *sieve, const char *pattern, size_t number);
/*
 * The numbers of the patterns that may match some part of one of the @texts, each
 * once. A text may be NULL. The caller frees the items.
 */
struct numbers sieve_search(struct sieve *sieve, const char *const *texts,
			    size_t count);
void sieve_clear(struct sieve *sieve);

#endif
