/* SPDX-License-Identifier: MIT */
/* Several sites, judged as one by the rule for warnings. */
#ifndef GEMGL_CLI_GROWTH_SUM_H
#define GEMGL_CLI_GROWTH_SUM_H

#include "cli/growth/course.h"

/* All but @reader and @axis begins as zero. */
struct sum {
	const struct reader *reader;
	enum axis axis;
	/* Floors add up to no more than the floor of the total. */
	struct series series;
	struct series unbroken; /* Of the sites that were not emptied late. */
	uint64_t left;
};

/* Then it frees all that it makes, as between levels, even if no frame saw it. */
bool sum_was_emptied(const struct reader *reader,
		     const struct ledger_site *site);
/* False if the site had nothing that outlasted a bucket. */
bool sum_add(struct sum *sum, const struct ledger_site *site);
/* What it gained for good after its first bucket, and in how many steps. */
struct usage sum_gain(const struct sum *sum);
int sum_steps(const struct sum *sum);
/* Then what one of its sites gained, another has lost. */
bool sum_is_level(const struct sum *sum);
bool sum_grows(const struct sum *sum, struct growth *growth);

#endif
