/* SPDX-License-Identifier: MIT */
/* The one place that decides which objects are leaked or held. */
#ifndef GEMGL_CLI_JUDGE_LEAKS_H
#define GEMGL_CLI_JUDGE_LEAKS_H

#include "cli/read/reader.h"

/*
 * Judges what was left when a context, share group or display ended. If the
 * process @ran_to_its_end, it also judges what was left then.
 */
void leaks_judge(struct reader *reader, bool ran_to_its_end);

#endif
