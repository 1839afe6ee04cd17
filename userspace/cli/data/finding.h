/* SPDX-License-Identifier: MIT */
/* A finding or a warning. */
#ifndef GEMGL_CLI_DATA_FINDING_H
#define GEMGL_CLI_DATA_FINDING_H

#include "cli/data/details.h"
#include "cli/data/looks.h"
#include "cli/data/span_shares.h"
#include "cli/symbols/frame.h"

/* All the repeats of one mistake, over all processes. */
struct finding {
	enum finding_kind kind;
	enum kind object; /* Or NO_OBJECT. */
	/* Set by the rule that found it, for a kind of severity EITHER. */
	bool is_tentative;
	bool is_warning; /* The verdict, which minds --strict. */
	bool is_probe; /* An error that the program fetched at once. */
	bool was_shown; /* In full, while the program ran. */
	uint64_t count, bytes; /* The bytes do not include what it holds. */
	uint64_t name, size; /* Of the first object. */
	const struct stack *stacks[STACK_ROLES];
	char *command;
	struct text_set labels;
	struct text_set processes; /* "name[pid]" */
	struct span_shares spans;
	struct looks looks;
	union details details; /* Its kind has the tag. */
};

struct finding_list {
	struct finding **items;
	size_t count;
};

void finding_list_add(struct finding_list *list, struct finding *finding);
void finding_list_sort(struct finding_list *list,
		       int (*compare)(const void *, const void *));

#endif
