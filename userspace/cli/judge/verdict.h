/* SPDX-License-Identifier: MIT */
/* Decides whether something that was found counts, and as what. */
#ifndef GEMGL_CLI_JUDGE_VERDICT_H
#define GEMGL_CLI_JUDGE_VERDICT_H

#include "cli/data/report.h"

/* Takes over what @finding points to. */
void verdict_add(struct report *report, struct finding *finding);
/* Once every process is judged, warns of the suppressions that were exceeded. */
void verdict_finish(struct report *report);
/* Would verdict_add() show this misuse? It only sets @finding->is_warning. */
bool verdict_foresee(const struct criteria *criteria, struct finding *finding);

#endif
