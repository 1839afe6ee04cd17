/* SPDX-License-Identifier: MIT */
/* Does a figure keep rising? Documentation/growth.md has the rules in words. */
#ifndef GEMGL_CLI_GROWTH_GROWTH_H
#define GEMGL_CLI_GROWTH_GROWTH_H

#include "cli/growth/figure.h"

/* The least that a rise must last. */
#define GROWTH_MIN_FRAMES 30
#define GROWTH_MIN_MILLISECONDS 800

/*
 * Both look at the ticks from @from on, for a rise of at least @min_ticks.
 *
 * The rule for a finding takes one site's series, without its outset applied.
 * To widen it would fail jobs that pass today.
 */
bool growth_is_certain(const struct series *series, const struct outset *outset,
		       uint64_t from, uint64_t min_ticks,
		       struct growth *growth);
/* The rule for a warning. @unbroken leaves out sites that were emptied late. */
bool growth_is_likely(const struct series *series,
		      const struct series *unbroken, uint64_t from,
		      uint64_t min_ticks, struct growth *growth);

#endif
