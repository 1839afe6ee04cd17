/* SPDX-License-Identifier: MIT */
/* Turns a ledger's records of misuse and of a crash into findings. */
#ifndef GEMGL_CLI_JUDGE_COLLECT_H
#define GEMGL_CLI_JUDGE_COLLECT_H

#include "cli/read/reader.h"

/* One record, with all its count. False, with nothing to clear, if it is damaged. */
bool collect_read(struct reader *reader, const struct ledger_finding *record,
		  struct finding *finding);
/* Those that the checker recorded as they happened. */
void collect_findings(struct reader *reader);
/* True if the process crashed. */
bool collect_crash(struct reader *reader);

#endif
