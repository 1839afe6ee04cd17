/* SPDX-License-Identifier: MIT */
/* What a program puts out when nothing is poisoned, less what differs anyway. */
#ifndef GEMGL_CLI_JUDGE_BASELINE_H
#define GEMGL_CLI_JUDGE_BASELINE_H

#include "cli/data/report.h"

struct baseline {
	const struct report *first;
	struct steadiness *outputs; /* For each of the first run's. */
	bool is_ending_unsteady;
};

struct baseline baseline_begin(const struct report *first);
void baseline_end(struct baseline *baseline);
/* Leaves out whatever differs in another run that has no fill. */
void baseline_add(struct baseline *baseline, const struct report *run);

/*
 * These look for what two runs both change in the same way; they may be the same
 * run. The output is the earliest such of the first run's, or NULL.
 */
const struct trace_output *
baseline_changed_output(const struct baseline *baseline,
			const struct report *run, const struct report *again);
bool baseline_changed_ending(const struct baseline *baseline,
			     const struct report *run,
			     const struct report *again);

/* Fills in @marked and @pixels from the two pictures of @output. */
void baseline_mark(const struct baseline *baseline,
		   const struct trace_output *output,
		   struct difference *difference);
/* Counts what was compared and what was left out. */
void baseline_sum_up(const struct baseline *baseline,
		     struct comparison *comparison);

#endif
