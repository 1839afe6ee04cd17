/* SPDX-License-Identifier: MIT */
/* Does a figure keep rising? Documentation/checking.md has the rules in words. */
#ifndef GEMGL_CLI_GROWTH_GROWTH_H
#define GEMGL_CLI_GROWTH_GROWTH_H

#include <stdbool.h>

#include "ledger/series.h"

/* The least that a rise must last. */
#define GROWTH_MIN_FRAMES 30
#define GROWTH_MIN_MILLISECONDS 800

struct growth {
	double objects, bytes; /* In a tick. */
	struct usage reached;
};

/* Looks at the ticks from @from on, for a rise of at least @min_ticks. */
bool growth_judge(const struct series *series, uint64_t from,
		  uint64_t min_ticks, struct growth *growth);

#endif
