// SPDX-License-Identifier: MIT
#include "cli/growth/growth.h"

#include <stddef.h>

#include "cli/growth/bounded.h"
#include "cli/growth/staircase.h"
#include "util/macros.h"

#define PARTS 4 /* It must rise in each. */
/* A short run may be all start-up, in which caches gain a few objects each. */
#define SHORT_RUN 20 /* Times the least that a rise must last. */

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
	const struct figure lasting = figure_lasting(figure, top);
	const double *kept = lasting.floors;
	int span = top - start, middle = start + span / 2;
	int steps = 0, pause = 0, last_step = start;
	int loaded = (int)(figure->length * windows[0].start);
	double earlier =
		figure->floors[figure_first_highest(figure, loaded, start + 1)];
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

static bool rises_steadily(const struct figures *figures, uint64_t min_ticks,
			   bool is_wary, struct growth *growth)
{
	const double *objects = figures->objects.floors;
	double width = figures->width;

	for (size_t i = 0;
	     figures->objects.length && i < 2 * ARRAY_SIZE(windows); i++) {
		const struct figure *figure = i % 2 ? &figures->bytes :
						      &figures->objects;
		const struct window *window = &windows[i / 2];
		int start = (int)(figure->length * window->start);
		int top = figure_first_highest(figure, start, figure->length);
		bool is_slight = figure->length * width <
					 SHORT_RUN * (double)min_ticks &&
				 objects[top] - objects[start] <
					 GROWTH_FEW_OBJECTS;

		/* The first window stands for the whole run. */
		if ((top + 1 - (window == windows ? 0 : start)) * width <
			    (double)min_ticks ||
		    !rises_in(figure, window, start, top, is_slight) ||
		    bounded_is_likely(figures, figure, start, top) ||
		    (is_wary && bounded_is_possible(figure, start, top)))
			continue;
		*growth = figures_growth(figures, start, top);
		return true;
	}
	return false;
}

bool growth_is_certain(const struct series *series, const struct outset *outset,
		       uint64_t from, uint64_t min_ticks, struct growth *growth)
{
	struct figures figures = figures_of(series, from);
	struct series whole = *series;
	struct growth unused;

	/* A rise must not need its first steps, which any start-up has. */
	if (!rises_steadily(&figures, min_ticks, false, growth))
		return false;
	series_apply_outset(&whole, outset);
	figures = figures_of(&whole, from);
	return rises_steadily(&figures, min_ticks, false, &unused);
}

bool growth_is_likely(const struct series *series,
		      const struct series *unbroken, uint64_t from,
		      uint64_t min_ticks, struct growth *growth)
{
	struct figures figures = figures_of(series, from);

	if (rises_steadily(&figures, min_ticks, true, growth))
		return true;
	figures = figures_of(unbroken, from);
	return series->ticks >= from + min_ticks &&
	       staircase_find(&figures, growth);
}
