/* SPDX-License-Identifier: MIT */
/* Buffer memory over time, and who held it at the peak, in constant space. */
#ifndef GEMGL_CHECK_OBJECTS_USAGE_H
#define GEMGL_CHECK_OBJECTS_USAGE_H

#include "ledger/format.h"

/* Buffers made at the stack @created have changed by these amounts. */
void usage_change(ledger_ref created, int buffers, int64_t bytes);
/* Carries the timeline up to now. */
void usage_tick(void);

#endif
