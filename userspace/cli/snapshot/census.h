/* SPDX-License-Identifier: MIT */
/* What running processes have alive, by the stack that created it. */
#ifndef GEMGL_CLI_SNAPSHOT_CENSUS_H
#define GEMGL_CLI_SNAPSHOT_CENSUS_H

#include <stdio.h>
#include <time.h>

#include "cli/data/looks.h"
#include "cli/data/span_shares.h"
#include "cli/snapshot/family.h"
#include "cli/snapshot/reading.h"
#include "cli/support/text_set.h"

struct population {
	enum kind object;
	const struct stack *created; /* Or NULL. */
	struct usage usage;
	uint64_t deleted; /* Those that are only held. */
	struct text_set labels; /* Of the youngest. */
	struct text_set processes;
	struct span_shares spans;
	struct looks looks;
};

struct census_process {
	char *program;
	uint64_t pid, frames;
	struct usage usage;
};

/* All zero is empty. */
struct census {
	/* Of the check. */
	char *run;
	uint32_t kinds;
	uint64_t elapsed_ns;

	bool is_incomplete;
	struct text_set notes;
	struct census_process *processes;
	size_t process_count;
	struct population **populations;
	size_t population_count;
	void *tree; /* Owns them. */
};

/* Adds the process whose ledger is @reading, and which has a header. */
void census_add(struct census *census, const struct relative *relative,
		struct reading *reading);
/* Takes over @note. */
void census_note(struct census *census, char *note);
/* Puts the largest first. */
void census_finish(struct census *census);
struct usage census_total(const struct census *census);
void census_clear(struct census *census);

/* Documentation/snapshots.md describes the format. */
void census_write_json(const struct census *census, FILE *out);

#endif
