/* SPDX-License-Identifier: MIT */
/* Turns a ledger's records of misuse and of a crash into findings. */
#ifndef GEMGL_CLI_JUDGE_COLLECT_H
#define GEMGL_CLI_JUDGE_COLLECT_H

#include "cli/read/reader.h"

/* Those that the checker recorded as they happened. */
void collect_findings(struct reader *reader);
/* True if the process crashed. */
bool collect_crash(struct reader *reader);

#endif
