/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CHECK_RECORD_FINDINGS_H
#define GEMGL_CHECK_RECORD_FINDINGS_H

#include "ledger/format.h"

struct occurrence {
	struct facts facts;
	const char *label;
	const char *command;
	const char *holders;
};

/* The record that it was counted in, or NULL. */
struct ledger_finding *findings_add(const struct occurrence *occurrence);
void findings_forget(void);

#endif
