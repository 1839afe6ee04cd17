/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CLI_RUN_FAIL_EACH_H
#define GEMGL_CLI_RUN_FAIL_EACH_H

#include "cli/run/supervise.h"

/*
 * Runs report->argv as it is, then once for each stack that allocated a store,
 * with the first allocation there failing, @jobs at a time. If @how has no
 * timeout, the reruns get one.
 */
void fail_each(const struct supervision *how, struct report *report,
	       size_t jobs);

#endif
