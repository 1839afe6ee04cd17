/* SPDX-License-Identifier: MIT */
/* One figure over time, for the reports to draw. */
#ifndef GEMGL_CHECK_OBJECTS_TIMELINE_H
#define GEMGL_CHECK_OBJECTS_TIMELINE_H

#include "ledger/format.h"

/* The figure has this value from the ledger's last_ns on. */
void timeline_set(ledger_ref *timeline, uint64_t value);
/* It has not changed up to then. */
void timeline_extend(ledger_ref timeline);

#endif
