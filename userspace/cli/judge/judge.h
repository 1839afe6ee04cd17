/* SPDX-License-Identifier: MIT */
/* Adds one process's ledger to a report. @data is aligned as malloc() aligns. */
#ifndef GEMGL_CLI_JUDGE_JUDGE_H
#define GEMGL_CLI_JUDGE_JUDGE_H

#include "cli/data/report.h"

/* NULL if it is damaged or not written yet. */
const struct ledger_header *ledger_header_of(const void *data, size_t size);
/* Opens the program's files, which may be gone by the time it has ended. */
void ledger_open_modules(const void *data, size_t size);
/* @now_ns is from the start of the session. */
void judge_ledger(struct report *report, const void *data, size_t size,
		  uint64_t now_ns, bool still_running);
/* Adds only what one span has done wrong and left, so far. False if it cannot. */
bool judge_span(struct report *report, const void *data, size_t size,
		ledger_ref span);

#endif
