/* SPDX-License-Identifier: MIT */
/* Numbers the allocations of all processes, and picks the one to fail. */
#ifndef GEMGL_CHECK_FAILURE_H
#define GEMGL_CHECK_FAILURE_H

#include "gl/observer.h"

/* For an allocation, or a map. The caller does not hold the ledger's lock. */
bool failure_is_due(const struct observed *observed, uint64_t size,
		    bool is_map);
/* The device had no room for it. The caller holds the ledger's lock. */
void failure_note_refusal(const struct observed *observed, uint64_t size);

#endif
