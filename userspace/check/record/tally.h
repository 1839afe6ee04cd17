/* SPDX-License-Identifier: MIT */
/* Finds the record in which something that keeps happening is counted. */
#ifndef GEMGL_CHECK_RECORD_TALLY_H
#define GEMGL_CHECK_RECORD_TALLY_H

#include "ledger/format.h"

struct tally {
	void *record; /* NULL if there is no room. */
	bool is_new; /* Then it is zeroed, and the caller fills it in. */
	const char *label; /* The one to put in a new record. */
	ledger_ref span; /* Likewise. */
};

/*
 * @place is a hash of what the repeats have in common. Each label has a record
 * of its own; but as labels may all differ, late ones can be counted as none.
 */
struct tally tally_get(enum record_type type, size_t size, uint64_t place,
		       const char *label);
/* Each span has records of its own too, until there are too many. */
struct tally tally_get_in_span(enum record_type type, size_t size,
			       uint64_t place, const char *label,
			       ledger_ref span);
void tally_forget(void);

#endif
