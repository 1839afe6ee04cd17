/* SPDX-License-Identifier: MIT */
/* A finding, and what makes two of them the same. */
#ifndef GEMGL_CLI_JUDGE_FINDING_H
#define GEMGL_CLI_JUDGE_FINDING_H

#include "cli/support/text_set.h"
#include "cli/symbols/frame.h"
#include "ledger/format.h"

#define NO_OBJECT KIND_COUNT /* For a crash that is not a finding. */

/* What a bad delete was likely meant for. */
enum owner {
	OWNER_UNKNOWN,
	OWNER_OTHER_KIND,
	OWNER_ELSEWHERE, /* In another share group or context. */
	OWNER_GONE, /* In one that has ended. */
};

/* Most members are those of struct facts, over all processes. */
struct finding {
	enum finding_kind kind;
	enum kind object;
	enum access access;
	uint64_t count, bytes; /* The bytes do not include what it holds. */
	uint64_t name, size;
	int64_t offset;
	const struct stack *stacks[STACK_ROLES];
	char *command;
	struct text_set labels, holders;
	struct text_set processes; /* "name[pid]" */

	/* Of a crash. */
	int signal;
	bool follows_failure; /* Only then is it a finding. */

	/* Of a bad delete. */
	uint32_t live_as, meant_kinds;
	enum owner owner;
	bool owner_leaked;

	/* Of a leak. */
	struct usage holds;
	uint32_t held_kinds;
	bool growing; /* Otherwise its objects were made once. */

	/* Of growth. */
	enum axis axis;
	double objects_rate, bytes_rate; /* In a frame, or a second. */
	bool leaked;
};

struct finding_list {
	struct finding **items;
	size_t count;
};

void finding_list_add(struct finding_list *list, struct finding *finding);
void finding_list_sort(struct finding_list *list,
		       int (*compare)(const void *, const void *));

extern const char *const finding_kind_names[FINDING_KINDS];

bool finding_is_leak(const struct finding *finding);
/* A leak or growth, which belongs to where its objects were made. */
bool finding_is_amount(const struct finding *finding);
uint64_t finding_total_bytes(const struct finding *finding);
/* The stack that it is about; the others only explain it. */
enum stack_role finding_own_role(const struct finding *finding);

/* 0 for findings that are repeats of each other. */
int finding_compare(const void *left, const void *right);
/* Misuse first, as it is often the cause of the rest; growth; largest leak. */
int finding_compare_importance(const struct finding *a,
			       const struct finding *b);
void finding_merge(struct finding *into, const struct finding *from);
/* A copy to clear, which owns its texts. */
struct finding finding_copy(const struct finding *finding);
void finding_clear(struct finding *finding);

#endif
