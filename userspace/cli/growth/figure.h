/* SPDX-License-Identifier: MIT */
/* A series in the form that the rules of growth calculate with. */
#ifndef GEMGL_CLI_GROWTH_FIGURE_H
#define GEMGL_CLI_GROWTH_FIGURE_H

#include "ledger/series.h"

/* The least that bytes must rise by, to count where the objects do not. */
#define GROWTH_MIN_BYTES (16 << 10)
/* Any cache may gain so many. */
#define GROWTH_FEW_OBJECTS 32

/* Objects or bytes, by bucket. */
struct figure {
	double floors[SERIES_BUCKETS];
	int length;
};

struct figures {
	struct figure objects, bytes;
	double width; /* The ticks in a bucket. */
};

struct growth {
	double objects, bytes; /* In a tick. */
	struct usage reached;
};

/* Of the buckets that begin at tick @from or later. */
struct figures figures_of(const struct series *series, uint64_t from);
/* The rates between two buckets. */
struct growth figures_growth(const struct figures *figures, int start, int top);

int figure_first_highest(const struct figure *figure, int from, int to);
/* What never went away again, up to @top. This flattens a sawtooth. */
struct figure figure_lasting(const struct figure *figure, int top);
/* By how much that part rose. */
double figure_gain(const struct figure *figure, int start, int top);
/* The first bucket from @start on that differs from the one before, or @top. */
int figure_next_step(const struct figure *figure, int start, int top);

#endif
