/* SPDX-License-Identifier: MIT */
/* Runs a program again and again, for --fail-each and --poison-each. */
#ifndef GEMGL_CLI_RUN_RERUNS_H
#define GEMGL_CLI_RUN_RERUNS_H

#include "cli/run/supervise.h"

struct reruns {
	struct report *first;
	struct supervision how;
	size_t jobs;
	off_t input_start;
	/* If set, it is called as each rerun gets its report. */
	void (*finished)(struct report *first, size_t index,
			 struct report *rerun);
};

/* One run: how it differs from the first, and what came of it. */
struct rerun {
	uint64_t fail_stack;
	struct poisoning poisoning;
	/* The caller's, for rerun_free(). NULL if the user interrupted. */
	struct report *report;
};

/*
 * Does the first run, which fills in @report. False if that timed out. If @how
 * has no timeout, the reruns get one.
 */
bool reruns_begin(struct reruns *reruns, const struct supervision *how,
		  struct report *report, size_t jobs);
/* Does them all, as many at a time as there are jobs. */
void reruns_do(const struct reruns *reruns, struct rerun *list, size_t count);
/* In seconds, for each of so many. */
double reruns_timeout(const struct reruns *reruns, size_t count);
void rerun_free(struct report *rerun);

#endif
