/* SPDX-License-Identifier: MIT */
/* What a run's processes said, in the session file, of what was not checked. */
#ifndef GEMGL_CLI_JUDGE_COVERAGE_H
#define GEMGL_CLI_JUDGE_COVERAGE_H

#include "cli/data/report.h"

/* After the ledgers. The program may have written anything to @file. */
void coverage_judge(struct report *report, const struct session_file *file);

#endif
