/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CLI_RUN_POISON_EACH_H
#define GEMGL_CLI_RUN_POISON_EACH_H

#include "cli/run/supervise.h"

/*
 * Runs report->argv as it is, and again with the contents filled that some of its
 * stacks leave undefined. Adds a finding for each stack whose fill changes what
 * the program presents or reads back, or how it ends.
 */
void poison_each(const struct supervision *how, struct report *report,
		 size_t jobs);

#endif
