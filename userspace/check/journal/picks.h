/* SPDX-License-Identifier: MIT */
/* Which vertices a draw's indices pick, since those between them are not read. */
#ifndef GEMGL_CHECK_JOURNAL_PICKS_H
#define GEMGL_CHECK_JOURNAL_PICKS_H

#include "check/draws/reach.h"

#define MAX_RUNS 64

/* The first runs of consecutive vertices. */
struct picks {
	size_t count;
	struct span runs[MAX_RUNS];
};

/* Comes before the picks of each operation. */
void picks_begin(void);
/*
 * For a batch that has vertices. NULL if they lie far apart, or if it has many
 * indices and they are not @worth a second scan. Valid until the next call.
 */
const struct picks *picks_of(const struct draw *draw, size_t batch, bool worth);

#endif
