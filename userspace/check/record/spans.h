/* SPDX-License-Identifier: MIT */
/*
 * The spans that the program has begun, and which of them an event belongs to.
 * A span gets a record only when something first belongs to it, so a process
 * that makes no GL call needs no ledger. The caller holds the ledger's lock.
 */
#ifndef GEMGL_CHECK_RECORD_SPANS_H
#define GEMGL_CHECK_RECORD_SPANS_H

#include "ledger/format.h"

/* Its number, or 0 if too many are open. */
uint64_t spans_begin(const char *name, bool is_shared);
/* Also ends those that its thread has begun since. False if it is not open. */
bool spans_end(uint64_t number);
/* False if it is not open. @record is 0 if nothing belongs to it now. */
bool spans_find(uint64_t number, ledger_ref *record);

/* The record of the span that this thread's events belong to, or 0. */
ledger_ref spans_current(void);
/* A record lasts while its span is open or it has users. These accept 0. */
ledger_ref spans_use(ledger_ref span);
void spans_release(ledger_ref span);
/* Notes that something of this span, and so of those around it, was lost. */
void spans_mark_incomplete(ledger_ref span);

/* For the child of a fork(), whose spans stay open. */
void spans_forget_records(void);

#endif
