// SPDX-License-Identifier: MIT
#include "cli/growth/growth.h"

#include <stddef.h>

#include "util/macros.h"

#define PARTS 4 /* It must rise in each. */
/* A short run may be all start-up, in which caches gain a few objects each. */
#define SHORT_RUN 20 /* Times the least that a rise must last. */
#define FEW_OBJECTS 32

/*
 * The stretches to look at: each from some share of the run to its end. The
 * shorter one is, the steadier a rise must be to tell from a cache that is still
 * filling, which slows down.
 */
static const struct window {
	double start;
	double pace; /* Of the second half, against the first. */
	int steps;
} windows[] = {
	{ 0.125, 0.6, 5 },
	{ 0.4, 0.75, 10 },
	{ 0.67, 0.85, 10 },
};

/* Objects or bytes, by bucket. */
struct figure {
	double floors[SERIES_BUCKETS];
	int length;
};

static int first_highest(const struct figure *figure, int from, int to)
{
	int highest = from;

	for (int i = from; i < to; i++)
		if (figure->floors[i] > figure->floors[highest])
			highest = i;
	return highest;
}

/* What never went away again, up to @top. This flattens a sawtooth. */
static struct figure lasting_part(const struct figure *figure, int top)
{
	struct figure lasting = *figure;

	for (int i = top; i--;)
		lasting.floors[i] =
			MIN(lasting.floors[i], lasting.floors[i + 1]);
	return lasting;
}

/* What follows the top must be no more than the usual pause and a clean-up. */
static bool lasts_to_the_end(const struct figure *figure, int top, int pause)
{
	int level = top;

	while (level + 1 < figure->length &&
	       figure->floors[level + 1] == figure->floors[top])
		level++;
	return level - top <= MAX(2 * pause, figure->length / 10) &&
	       figure->length - 1 - level <= figure->length / 5;
}

static bool rises_in(const struct figure *figure, const struct window *window,
		     int start, int top, bool must_be_regular)
{
	const struct figure lasting = lasting_part(figure, top);
	const double *kept = lasting.floors;
	int span = top - start, middle = start + span / 2;
	int steps = 0, pause = 0, last_step = start;
	int loaded = (int)(figure->length * windows[0].start);
	double earlier =
		figure->floors[first_highest(figure, loaded, start + 1)];
	double gain = kept[top] - kept[start];

	for (int i = start + 1; i <= top; i++) {
		if (kept[i] == kept[i - 1])
			continue;
		steps++;
		pause = MAX(pause, i - last_step);
		last_step = i;
	}
	if (steps < window->steps || pause > span / PARTS + 1 ||
	    !lasts_to_the_end(figure, top, pause))
		return false;
	if (must_be_regular && 2 * steps < span &&
	    pause > 1.5 * span / steps + 1)
		return false;
	/* The last tooth of a saw only gets back to where the others were. */
	if (kept[top] - earlier < gain / 2)
		return false;
	return (kept[top] - kept[middle]) / (top - middle) >=
	       window->pace * (kept[middle] - kept[start]) / (middle - start);
}

static double slope(const struct figure *figure, int start, int top)
{
	const struct figure lasting = lasting_part(figure, top);
	const double *kept = lasting.floors;
	int first = start;

	/* From step to step, so that a part of a pause does not count. */
	while (first < top && (!first || kept[first] == kept[first - 1]))
		first++;
	while (top > first && kept[top] == kept[top - 1])
		top--;
	return top > first ? (kept[top] - kept[first]) / (top - first) : 0;
}

bool growth_judge(const struct series *series, uint64_t from,
		  uint64_t min_ticks, struct growth *growth)
{
	uint64_t first = from ? ((from - 1) >> series->shift) + 1 : 0;
	double width = (double)(1ull << series->shift);
	struct figure figures[2] = {};

	for (uint64_t i = first; i < series_length(series); i++) {
		figures[0].floors[figures[0].length++] =
			(double)series->floors[i].objects;
		figures[1].floors[figures[1].length++] =
			(double)series->floors[i].bytes;
	}
	for (size_t i = 0;
	     figures[0].length && i < ARRAY_SIZE(figures) * ARRAY_SIZE(windows);
	     i++) {
		const struct figure *figure = &figures[i % ARRAY_SIZE(figures)];
		const struct window *window = &windows[i / ARRAY_SIZE(figures)];
		int start = (int)(figure->length * window->start);
		int top = first_highest(figure, start, figure->length);
		bool is_slight =
			figure->length * width <
				SHORT_RUN * (double)min_ticks &&
			figures[0].floors[top] - figures[0].floors[start] <
				FEW_OBJECTS;

		/* The first window stands for the whole run. */
		if ((top + 1 - (window == windows ? 0 : start)) * width <
			    (double)min_ticks ||
		    !rises_in(figure, window, start, top, is_slight))
			continue;
		growth->objects = slope(&figures[0], start, top) / width;
		growth->bytes = slope(&figures[1], start, top) / width;
		growth->reached = series->floors[first + top];
		return true;
	}
	return false;
}
