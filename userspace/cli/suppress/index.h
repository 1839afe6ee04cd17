/* SPDX-License-Identifier: MIT */
/* Finds the rules whose patterns match, without trying each rule. */
#ifndef GEMGL_CLI_SUPPRESS_INDEX_H
#define GEMGL_CLI_SUPPRESS_INDEX_H

#include "cli/suppress/rule.h"
#include "cli/suppress/sieve.h"

/* All zero is empty. */
struct rule_index {
	/* Each pattern of a frame or label once, though many rules have it. */
	struct term *terms;
	size_t term_count;
	void *term_tree;
	struct sieve frame_sieve, label_sieve;
	void *steps; /* The chains as a trie, in a tree. */
	size_t step_count;
	void *frames; /* A tree of those seen so far, with the terms that match. */
	struct numbers for_all, for_no_stack; /* Rules. */
};

void index_add(struct rule_index *index, const struct rule *rule,
	       size_t number);
/*
 * The numbers of the rules, whatever their kinds; some may come twice. @stack
 * and @label may be NULL. The caller frees the items.
 */
struct numbers index_search(struct rule_index *index, const struct stack *stack,
			    const char *label);
void index_clear(struct rule_index *index);

#endif
