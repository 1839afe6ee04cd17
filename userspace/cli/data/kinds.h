/* SPDX-License-Identifier: MIT */
/* The rows of ledger/finding_kinds.def, and the names of a finding's stacks. */
#ifndef GEMGL_CLI_DATA_KINDS_H
#define GEMGL_CLI_DATA_KINDS_H

#include <stdio.h>

#include "cli/data/finding.h"

enum severity {
	SEVERITY_ERROR,
	SEVERITY_WARNING,
	SEVERITY_EITHER,
};

struct finding_kind_info {
	const char *name;
	enum severity severity;
	int rank;
	enum details_tag details;
	uint32_t same; /* A set of stack roles. */
	void (*describe)(FILE *out, const struct finding *finding);
	const char *advice;
};

extern const struct finding_kind_info finding_kinds[FINDING_KINDS];

static inline const struct finding_kind_info *
finding_info(const struct finding *finding)
{
	return &finding_kinds[finding->kind];
}

static inline bool finding_has(const struct finding *finding,
			       enum details_tag tag)
{
	return finding_info(finding)->details == tag;
}

/* Its details if they have this tag, and otherwise zeros. */
const union details *finding_details(const struct finding *finding,
				     enum details_tag tag);

/* It is of the kind leak or held. */
bool finding_is_leak(const struct finding *finding);
/* A leak or growth, which belongs to where its objects were made. */
bool finding_is_amount(const struct finding *finding);
/* A leak of objects that were made once, and not again and again. */
bool finding_is_one_off(const struct finding *finding);
/* The advice on crashes is only for those after an allocation that failed. */
bool finding_takes_advice(const struct finding *finding);
uint64_t finding_total_bytes(const struct finding *finding);
/* The stack that it is about; the others only explain it. */
enum stack_role finding_own_role(const struct finding *finding);

/* In either case. False if there is none. */
bool finding_kind_named(const char *name, enum finding_kind *kind);
/* The set of the kinds that can be warnings. */
uint32_t finding_kinds_that_warn(void);
/* Takes the kind with the lowest rank out of a set that is not empty. */
enum finding_kind finding_kinds_take_first(uint32_t *set);
/* "refused, growth". The caller frees it. */
char *finding_kinds_list(uint32_t set);

/* In the order in which reports show them. */
extern const struct stack_role_info {
	enum stack_role role;
	const char *key; /* In JSON. */
	const char *caption;
} stack_roles[STACK_ROLES];

#endif
