/* SPDX-License-Identifier: MIT */
/*
 * The least that a figure was in each stretch of a run, in constant space. A
 * tick is a frame or a millisecond; what comes and goes within one is not seen.
 */
#ifndef GEMGL_LEDGER_SERIES_H
#define GEMGL_LEDGER_SERIES_H

#include <stdbool.h>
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

/*
 * Most figures change in a moment or two, and need no series. An outset has
 * the first such moments, and a series is begun only when it is full.
 */
#define OUTSET_MOMENTS 2

struct outset {
	struct moment {
		uint64_t until; /* 0 while it is unused. */
		struct usage value;
	} moments[OUTSET_MOMENTS];
};

/* As series_extend(), for a later @until each time. False if it is full. */
bool outset_extend(struct outset *outset, uint64_t until, struct usage value);
/* Writes the outset into a series that took its own first value for all of it. */
void series_apply_outset(struct series *series, const struct outset *outset);

/* The figure was @value from the series' end until tick @until. */
void series_extend(struct series *series, uint64_t until, struct usage value);

static inline uint64_t series_length(const struct series *series)
{
	return series->ticks ? ((series->ticks - 1) >> series->shift) + 1 : 0;
}

#endif
