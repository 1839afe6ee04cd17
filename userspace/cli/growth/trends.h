/* SPDX-License-Identifier: MIT */
/* Which of a process's creating stacks grew. */
#ifndef GEMGL_CLI_GROWTH_TRENDS_H
#define GEMGL_CLI_GROWTH_TRENDS_H

#include "cli/read/reader.h"

void trends_judge(struct reader *reader);
/* True if the objects of this leak were not just made once. */
bool trends_note_leak(struct reader *reader, const struct finding *leak);
/* Hands each growth over to @add. Comes after the leaks. */
void trends_report(struct reader *reader,
		   void (*add)(struct report *report, struct finding *growth));

#endif
