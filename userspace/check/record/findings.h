/* SPDX-License-Identifier: MIT */
/* Records findings. All of this needs the ledger's lock, but findings_wanted(). */
#ifndef GEMGL_CHECK_RECORD_FINDINGS_H
#define GEMGL_CHECK_RECORD_FINDINGS_H

#include <stdarg.h>

#include "check/record/ledger.h"

struct occurrence {
	struct facts facts;
	/* Occurrences at the same stacks are kept apart if this differs. */
	uint64_t variant;
	const char *label;
	const char *command;
};

/* Is this kind of warning being looked for? */
static inline bool findings_wanted(enum finding_kind kind)
{
	return session && session->check &&
	       session->settings.warnings & BIT(kind);
}

/* The record that it was counted in, or NULL. */
struct ledger_finding *findings_add(const struct occurrence *occurrence);
/* For a kind with MESSAGE details. Only the first of repeats is formatted. */
struct ledger_finding *findings_add_message(const struct occurrence *occurrence,
					    const char *format, va_list args);
PRINTF(2)
struct ledger_finding *
findings_add_formatted(const struct occurrence *occurrence, const char *format,
		       ...);
/*
 * Takes back one occurrence that later events have excused. A record lasts as long
 * as its ledger, which a forked child does not inherit.
 */
void findings_withdraw(struct ledger_finding *finding);
/* Has the report say, once, what a check could not see. @text is a constant. */
void findings_note(const char *text);

#endif
