/* SPDX-License-Identifier: MIT */
/*
 * The least that a figure was in each stretch of a run, in constant space. A
 * tick is a frame or a millisecond; what comes and goes within one is not seen.
 */
#ifndef GEMGL_LEDGER_SERIES_H
#define GEMGL_LEDGER_SERIES_H

#include <stdint.h>

#define SERIES_BUCKETS 64

struct usage {
	uint64_t objects;
	uint64_t bytes;
};

/* All zero is an empty series. */
struct series {
	uint64_t ticks; /* So far. */
	uint64_t shift; /* A bucket has 2 to this power of them. */
	struct usage floors[SERIES_BUCKETS];
};

/* The figure was @value from the series' end until tick @until. */
void series_extend(struct series *series, uint64_t until, struct usage value);

static inline uint64_t series_length(const struct series *series)
{
	return series->ticks ? ((series->ticks - 1) >> series->shift) + 1 : 0;
}

#endif
