/* SPDX-License-Identifier: MIT */
/* A finding, and the words for it that all the reports share. */
#ifndef GEMGL_CLI_JUDGE_FINDING_H
#define GEMGL_CLI_JUDGE_FINDING_H

#include <stdbool.h>

#include "cli/symbols/symbols.h"
#include "ledger/format.h"

/* The first few different strings of some kind. */
struct text_set {
	char **items;
	size_t count;
	bool has_more;
};

void text_set_add(struct text_set *set, const char *text);
void text_set_clear(struct text_set *set);

/* The members are those of struct ledger_finding, over all processes. */
struct finding {
	enum finding_kind kind;
	enum access access;
	uint64_t count, bytes;
	uint32_t name;
	uint64_t size;
	int64_t offset;
	const struct stack *stacks[STACK_ROLES];
	char *command;
	int signal; /* Of a crash. */
	bool follows_failure; /* Only then is a crash a finding. */
	struct text_set labels, others;
	struct text_set processes; /* "name[pid]" */
};

struct finding_list {
	struct finding **items;
	size_t count;
};

void finding_list_add(struct finding_list *list, struct finding *finding);
void finding_list_sort(struct finding_list *list,
		       int (*compare)(const void *, const void *));

/* 0 for findings that are repeats of each other. */
int finding_compare(const void *left, const void *right);
void finding_clear(struct finding *finding);
bool finding_is_leak(const struct finding *finding);

extern const char *const finding_kind_names[FINDING_KINDS];
const char *finding_advice(const struct finding *finding);
const char *finding_stack_caption(const struct finding *finding,
				  enum stack_role role);

/* The caller frees these, and escapes them. */
char *finding_message(const struct finding *finding);
char *frame_location(const struct frame *frame); /* "file:line" */

#endif
