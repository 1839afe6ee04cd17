/* SPDX-License-Identifier: MIT */
/* Answers a process that asks what one of its spans left and did wrong. */
#ifndef GEMGL_CLI_RUN_SPAN_VERDICT_H
#define GEMGL_CLI_RUN_SPAN_VERDICT_H

#include "cli/data/report.h"

/*
 * The answer to QUESTION_SPAN for the ledger at @path, or -1. It goes by the
 * criteria of @run, and adds nothing to that.
 */
int span_verdict_open(const struct report *run, const char *path,
		      ledger_ref span);

#endif
