/* SPDX-License-Identifier: MIT */
/* Findings that come from one place in the code, through different callers. */
#ifndef GEMGL_CLI_REPORT_GROUPS_H
#define GEMGL_CLI_REPORT_GROUPS_H

#include "cli/data/repeats.h"

struct group {
	struct finding_list members; /* The most important first. */
	struct finding sum;
	struct finding leaked; /* Of growth: the same stacks' leaks. */
	size_t leak_count;
};

struct groups {
	struct group *items; /* The most important first. */
	size_t count;
};

/* With @merge false, only growth and its own leak go together. */
struct groups groups_make(const struct finding_list *findings, bool merge);
void groups_clear(struct groups *groups);

/* The innermost of the user's frames, or else the innermost; or NULL. */
const struct frame *finding_place(const struct finding *finding);
/* How many innermost frames all the members have in common. */
size_t group_common_depth(const struct group *group);

#endif
