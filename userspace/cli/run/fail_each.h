/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CLI_RUN_FAIL_EACH_H
#define GEMGL_CLI_RUN_FAIL_EACH_H

#include "cli/judge/report.h"

/*
 * Runs report->argv as it is, then once for each stack that allocated a store,
 * with the first allocation there failing. A @timeout of 0 picks one.
 */
void fail_each(struct report *report, double timeout);

#endif
