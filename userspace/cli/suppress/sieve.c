// SPDX-License-Identifier: MIT
#include "cli/suppress/sieve.h"

#include <string.h>

#include "cli/support/support.h"

/* The root is node 0. It is nobody's child, so 0 also stands for none. */
struct sieve_node {
	char byte;
	size_t first_child, next_sibling;
	struct numbers patterns; /* Those whose run ends here. */
	size_t last_search; /* That took them. */
};

void numbers_add(struct numbers *numbers, size_t number)
{
	*ARRAY_ADD(numbers->items, numbers->count) = number;
}

static const char *longest_run(const char *pattern, size_t *longest)
{
	const char *last_bracket = strrchr(pattern, ']'), *best = pattern;

	*longest = 0;
	for (const char *at = pattern; *at; at += *at != 0) {
		size_t length = strcspn(at, "*?[\\");

		if (length > *longest) {
			best = at;
			*longest = length;
		}
		at += length;
		/* Where a set ends takes some parsing, but it is no later than this. */
		if (*at == '[' && last_bracket && last_bracket > at)
			at = last_bracket;
	}
	return best;
}

static size_t child_of(const struct sieve *sieve, size_t parent, char byte)
{
	size_t child = sieve->nodes[parent].first_child;

	while (child && sieve->nodes[child].byte != byte)
		child = sieve->nodes[child].next_sibling;
	return child;
}

static size_t add_child(struct sieve *sieve, size_t parent, char byte)
{
	struct sieve_node *child = ARRAY_ADD(sieve->nodes, sieve->node_count);

	child->byte = byte;
	child->next_sibling = sieve->nodes[parent].first_child;
	sieve->nodes[parent].first_child = sieve->node_count - 1;
	return sieve->node_count - 1;
}

void sieve_add(struct sieve *sieve, const char *pattern, size_t number)
{
	size_t length, node = 0;
	const char *run = longest_run(pattern, &length);

	if (!sieve->node_count)
		ARRAY_ADD(sieve->nodes, sieve->node_count);
	for (size_t i = 0; i < length; i++)
		node = child_of(sieve, node, run[i]) ?:
			       add_child(sieve, node, run[i]);
	numbers_add(&sieve->nodes[node].patterns, number);
}

static void take_patterns(struct sieve *sieve, size_t index,
			  struct numbers *found)
{
	struct sieve_node *node = &sieve->nodes[index];

	if (node->last_search == sieve->searches)
		return;
	node->last_search = sieve->searches;
	for (size_t i = 0; i < node->patterns.count; i++)
		numbers_add(found, node->patterns.items[i]);
}

static void take_prefixes(struct sieve *sieve, const char *text,
			  struct numbers *found)
{
	for (size_t node = 0; *text && (node = child_of(sieve, node, *text));
	     text++)
		take_patterns(sieve, node, found);
}

struct numbers sieve_search(struct sieve *sieve, const char *const *texts,
			    size_t count)
{
	struct numbers found = {};

	if (!sieve->node_count)
		return found;
	sieve->searches++;
	take_patterns(sieve, 0, &found);
	for (size_t i = 0; i < count; i++)
		for (const char *at = texts[i]; at && *at; at++)
			take_prefixes(sieve, at, &found);
	return found;
}

void sieve_clear(struct sieve *sieve)
{
	for (size_t i = 0; i < sieve->node_count; i++)
		free(sieve->nodes[i].patterns.items);
	free(sieve->nodes);
	*sieve = (struct sieve){};
}
