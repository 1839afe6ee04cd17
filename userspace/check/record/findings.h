/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CHECK_RECORD_FINDINGS_H
#define GEMGL_CHECK_RECORD_FINDINGS_H

#include "ledger/format.h"

/* One occurrence. The members are those of struct ledger_finding. */
struct occurrence {
	enum finding_kind kind;
	enum access access;
	uint32_t name;
	uint64_t size;
	int64_t offset;
	ledger_ref stacks[STACK_ROLES];
	const char *label;
	const char *command;
	const char *others;
};

void findings_add(const struct occurrence *occurrence);
void findings_forget(void);

#endif
