/* SPDX-License-Identifier: MIT */
/* Where and how some contents became undefined. */
#ifndef GEMGL_CHECK_CONTENTS_CAUSE_H
#define GEMGL_CHECK_CONTENTS_CAUSE_H

#include <stdbool.h>

#include "ledger/facts.h"

/* The report's note for an object that is no longer followed. */
#define TOO_MANY_PARTS \
	"a buffer or an image had too many undefined parts to follow, and then counted as defined"

enum reason {
	REASON_ALLOCATED,
	REASON_INVALIDATED,
	REASON_SWAPPED,
};

union cause {
	struct {
		ledger_ref stack;
		uint16_t reason;
		uint16_t copied; /* That happened to the source of a copy. */
	};
	uint64_t word;
};

static inline union cause cause_through_copy(union cause cause)
{
	cause.copied = true;
	return cause;
}

#endif
