/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CLI_JUDGE_OWNER_H
#define GEMGL_CLI_JUDGE_OWNER_H

#include "cli/judge/reader.h"

/* Picks what a bad delete was likely meant for, now that the run is over. */
void owner_choose(struct reader *reader, const struct ledger_finding *record,
		  struct finding *finding);

#endif
