/* SPDX-License-Identifier: MIT */
/* Objects and memory over time, and who held the peak, in constant space. */
#ifndef GEMGL_CHECK_OBJECTS_USAGE_H
#define GEMGL_CHECK_OBJECTS_USAGE_H

#include "gl/operation.h"
#include "ledger/format.h"

/* The site of this kind's objects from this stack. 0 if the ledger is full. */
ledger_ref usage_site(ledger_ref stack, enum kind kind);
void usage_change(ledger_ref site, int objects, int64_t bytes);
/* The program has swapped this surface's buffers. */
void usage_frame(uint64_t surface);
/* Draws tell a loop that renders without swaps from a load. */
void usage_operation(const struct operation *operation);
/* Carries the timelines up to now. */
void usage_tick(void);
void usage_forget(void);

#endif
