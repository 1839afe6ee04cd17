/* SPDX-License-Identifier: MIT */
/* All that was learned from one run of a program. */
#ifndef GEMGL_CLI_DATA_REPORT_H
#define GEMGL_CLI_DATA_REPORT_H

#include <stdio.h>
#include <sys/types.h>

#include "cli/data/criteria.h"
#include "cli/data/repeats.h"
#include "cli/data/trace.h"
#include "cli/data/unchecked.h"
#include "cli/support/support.h"
#include "cli/support/text.h"

/* Its first interval begins at the process's first_ns. */
struct timeline {
	uint64_t interval_ns;
	struct sample *samples;
	size_t count;
};

struct process {
	char *program;
	char *name; /* "program[pid]", as findings have it. */
	char **arguments; /* From its own name on, and then NULL. */
	uint64_t pid;
	uint32_t flags; /* LEDGER_* */
	bool still_running;
	uint64_t frames;
	uint64_t peak_bytes;
	uint64_t peak_ns, first_ns, last_ns;
	struct timeline memory, image_memory;
	struct kind_usage kinds[KIND_COUNT];
	struct timeline objects[KIND_COUNT];
};

static inline uint64_t process_peak_image_bytes(const struct process *process)
{
	return process->peak_bytes - process->kinds[KIND_BUFFER].at_peak.bytes;
}

struct ending {
	pid_t pid;
	int wait_status;
	bool timed_out;
	uint64_t stop_ns; /* When --for ended it, or 0. */
	uint64_t duration_ns;
};

enum outcome {
	OUTCOME_OK,
	OUTCOME_NOT_REACHED,
	OUTCOME_INCONCLUSIVE,
	OUTCOME_MISUSE,
	OUTCOME_LEAK,
	OUTCOME_CRASH,
	OUTCOME_HANG,
	OUTCOMES,
};

extern const struct outcome_info {
	const char *name;
	bool is_finding;
	bool is_cut_short; /* The program had no chance to clean up. */
} outcomes[OUTCOMES];

/* The allocation or map that was made to fail. */
struct failed_allocation {
	const struct stack *stack;
	uint64_t name, size;
	enum kind object;
	bool is_map;
	uint32_t process_flags; /* LEDGER_* */
};

/* A stack that allocates or maps stores, and what came of failing its first. */
struct failure_point {
	const struct stack *stack;
	uint64_t hash, ordinal, size;
	enum kind object;
	bool is_map;
	enum outcome outcome;
	struct report *rerun; /* With only the findings that were new in it. */
};

/* All zero is an empty report. */
struct report {
	/* Set before the run. */
	char **argv;
	struct criteria criteria;
	bool wants_points;
	bool is_rerun; /* Of --fail-each or --poison-each. */
	time_t started;

	struct ending end;
	uint64_t allocations;
	uint64_t suppressed;
	uint64_t ignored_leaks; /* Objects that --leaks left out. */
	bool growth_judged; /* Some process ran for long enough. */
	bool incomplete; /* Some process could not be followed to its end. */
	bool saw_gl; /* On gemgl. */
	struct text_set notes;
	struct unchecked *unchecked;
	size_t unchecked_count;
	size_t unnamed_unchecked; /* Those that there was no room to name. */

	struct finding_list findings, warnings;
	/* Shown, but death tests crash on purpose. */
	struct finding_list crashes;
	struct finding_list probes; /* Empty without --verbose. */
	void *finding_tree; /* Owns them. */
	struct failed_allocation *failed_allocation;

	struct process *processes;
	size_t process_count;
	size_t peak_process; /* The one with the highest peak. */
	struct peak_site *peak_sites;
	size_t peak_site_count;

	struct failure_point *points;
	size_t point_count;

	/* These are empty without --poison-each. */
	struct trace trace;
	struct comparison comparison;
};

/* Takes over what @finding points to. cli/judge/verdict.h decides before. */
void report_add_finding(struct report *report, struct finding *finding);
PRINTF(2) void report_note(struct report *report, const char *format, ...);
void report_clear_peak_sites(struct report *report);
void report_sort_findings(struct report *report);
/* Merges repeats and puts everything in the order to show it in. */
void report_finish(struct report *report);
void report_clear(struct report *report);

/* Findings, and the --fail-each outcomes that count as such. */
size_t report_problem_count(const struct report *report);
size_t report_unchecked_count(const struct report *report);
/* Was the run too short to judge growth, where that matters? */
bool report_misses_growth(const struct report *report);
const struct process *report_peak(const struct report *report); /* Or NULL. */
uint64_t report_created(const struct report *report, uint32_t kind_set);
/* "exit 1", "SIGSEGV", "timed out". */
struct short_text report_ending(const struct report *report);

#endif
