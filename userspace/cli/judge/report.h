/* SPDX-License-Identifier: MIT */
/* All that was learned from one run of a program. */
#ifndef GEMGL_CLI_JUDGE_REPORT_H
#define GEMGL_CLI_JUDGE_REPORT_H

#include <stdio.h>
#include <sys/types.h>

#include "cli/judge/finding.h"
#include "cli/judge/suppress.h"
#include "cli/support/support.h"
#include "cli/support/text.h"

struct process {
	char *program;
	uint64_t pid;
	uint32_t flags; /* LEDGER_* */
	bool still_running;
	uint64_t buffers_created;
	struct usage peak;
	uint64_t peak_ns, first_ns, last_ns, interval_ns;
	struct sample *samples;
	size_t sample_count;
};

/* The buffers from one stack that were alive at the peak. */
struct peak_holder {
	const struct stack *created;
	struct usage usage;
	char *label;
};

enum outcome {
	OUTCOME_OK,
	OUTCOME_NOT_REACHED,
	OUTCOME_MISUSE, /* This and the rest count as findings. */
	OUTCOME_LEAK,
	OUTCOME_CRASH,
	OUTCOME_HANG,
	OUTCOMES,
};

/* A stack that allocates stores, and what came of failing its first. */
struct site {
	const struct stack *stack;
	uint64_t hash, ordinal, size;
	enum outcome outcome;
	struct report *rerun; /* With only the findings that were new in it. */
};

/* All zero is an empty report. */
struct report {
	/* Set before the run. */
	char **argv;
	const struct suppressions *suppressions;
	bool wants_sites;

	pid_t pid;
	int wait_status;
	bool timed_out;
	uint64_t duration_ns;
	uint64_t allocations;
	uint64_t suppressed;
	bool incomplete; /* Some process could not be followed to its end. */
	struct text_set notes;

	struct finding_list findings;
	struct finding_list
		crashes; /* Shown, but death tests crash on purpose. */
	void *finding_tree; /* Owns them. */
	struct finding *failed_allocation;
	uint32_t failed_process_flags;

	struct process *processes;
	size_t process_count;
	size_t peak_process; /* The one with the highest peak. */
	struct peak_holder *holders;
	size_t holder_count;

	struct site *sites;
	size_t site_count;
};

/* Takes over what @finding points to. */
void report_add_finding(struct report *report, struct finding *finding);
PRINTF(2) void report_note(struct report *report, const char *format, ...);
void report_clear_holders(struct report *report);
/* Merges repeats and puts everything in the order to show it in. */
void report_finish(struct report *report);
void report_clear(struct report *report);

/* Findings, and the --fail-each outcomes that count as such. */
size_t report_problem_count(const struct report *report);
const struct process *report_peak(const struct report *report); /* Or NULL. */
uint64_t report_buffers_created(const struct report *report);
/* "exit 1", "SIGSEGV", "timed out". */
struct short_text report_ending(const struct report *report);
extern const char *const outcome_names[OUTCOMES];

#endif
