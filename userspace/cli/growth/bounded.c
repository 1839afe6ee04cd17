// SPDX-License-Identifier: MIT
#include "cli/growth/bounded.h"

#include <stddef.h>

#include "util/macros.h"

#define PARTS 4
#define LAST_PACE 0.75 /* Of the last part, against the others. */

/* The shares of a run at which its early, middle and late stages begin. */
static const double stages[] = { 0.125, 0.4, 0.67 };

/* The rise in each quarter of a stretch. */
struct paces {
	double gains[PARTS];
};

/* Lines join the steps, so that it does not matter on which side one falls. */
static double smoothed(const struct figure *lasting, double at, int top)
{
	const double *kept = lasting->floors;
	int before = (int)at, after = before;

	while (before && kept[before] == kept[before - 1])
		before--;
	while (after < top && kept[after] == kept[before])
		after++;
	if (after == before)
		return kept[before];
	return kept[before] +
	       (kept[after] - kept[before]) * (at - before) / (after - before);
}

static struct paces paces_in(const struct figure *figure, int start, int top)
{
	const struct figure lasting = figure_lasting(figure, top);
	int first = figure_next_step(&lasting, start, top);
	double part = (double)(top - first) / PARTS;
	struct paces paces;

	for (int i = 0; i < PARTS; i++)
		paces.gains[i] =
			smoothed(&lasting, first + (i + 1) * part, top) -
			smoothed(&lasting, first + i * part, top);
	return paces;
}

static bool slows_down(const struct figure *figure, int start, int top)
{
	const struct paces paces = paces_in(figure, start, top);
	const double *gain = paces.gains;

	return gain[3] < LAST_PACE * (gain[0] + gain[1] + gain[2]) / 3;
}

static bool ends_level(const struct figure *figure, int top)
{
	int beyond = top + figure->length / 8;

	return beyond < figure->length &&
	       figure->floors[beyond] == figure->floors[top];
}

/* The troughs of a figure that swings widely may rise a little by chance. */
static bool stands_out(const struct figure *figure, int start, int top,
		       double share)
{
	const struct figure lasting = figure_lasting(figure, top);
	double swing = 0;

	for (int i = start; i < top; i++)
		swing = MAX(swing, figure->floors[i] - lasting.floors[i]);
	return lasting.floors[(start + top) / 2] - lasting.floors[start] >=
	       share * swing;
}

/* A clean-up only goes down. Noise loses what it gained, and rises again. */
static bool relapses(const struct figure *figure, int start, int top)
{
	double low =
		figure->floors[top] - figure_gain(figure, start, top) * 3 / 4;

	for (int i = top + 1; i + 1 < figure->length; i++)
		if (figure->floors[i] < low &&
		    figure->floors[i] < figure->floors[i + 1])
			return true;
	return false;
}

/* The last few keys of a cache come at a pace that may look steady. */
static bool tails_off(const struct figure *objects, int start, int top)
{
	int loaded = MAX((int)(objects->length * stages[0]), 1);
	double paces[ARRAY_SIZE(stages)];

	for (size_t i = 0; i < ARRAY_SIZE(stages); i++) {
		int from = (int)(objects->length * stages[i]);
		int to = i + 1 < ARRAY_SIZE(stages) ?
				 (int)(objects->length * stages[i + 1]) :
				 top;

		if (to <= from)
			return false;
		paces[i] = figure_gain(objects, from, to) / (to - from);
	}
	return figure_gain(objects, start, top) < 2 * GROWTH_FEW_OBJECTS &&
	       figure_gain(objects, 0, loaded) / loaded > 1.2 * paces[0] &&
	       paces[0] > 1.8 * paces[1] && paces[1] > 1.3 * paces[2];
}

/* It gathers pace and then gathers less, as a wave does on its way up. */
static bool eases(const struct figure *figure, int top)
{
	const struct paces paces =
		paces_in(figure, (int)(figure->length * stages[0]), top);
	const double *gain = paces.gains;

	return MIN(gain[1], gain[2]) > 1.25 * gain[0] &&
	       gain[3] - gain[2] < 0.85 * (gain[1] - gain[0]);
}

/* A store that fits the most ever needed grows by records, some of them large. */
static bool leaps(const struct figure *figure, int start, int top)
{
	const struct figure lasting = figure_lasting(figure, top);
	double gain = figure_gain(figure, start, top);

	for (int i = start; i < top; i++)
		if (lasting.floors[i + 1] - lasting.floors[i] > 0.3 * gain)
			return true;
	return false;
}

/* Stores that are only resized often follow an animation, and will come back. */
static bool swells(const struct figure *bytes, int start, int top)
{
	const struct paces paces = paces_in(bytes, start, top);
	double early = paces.gains[0] + paces.gains[1];
	double late = paces.gains[2] + paces.gains[3];

	if (slows_down(bytes, start, top) || eases(bytes, top) ||
	    leaps(bytes, start, top))
		return false;
	return figure_gain(bytes, start, top) >= bytes->floors[top] / 2 ||
	       MIN(early, late) >= 0.85 * MAX(early, late);
}

static bool bytes_count(const struct figures *figures, int start, int top)
{
	return figure_gain(&figures->bytes, 0, top) >= GROWTH_MIN_BYTES &&
	       (figure_gain(&figures->objects, start, top) >= PARTS ||
		swells(&figures->bytes, start, top));
}

bool bounded_is_likely(const struct figures *figures,
		       const struct figure *figure, int start, int top)
{
	if (figure == &figures->bytes && !bytes_count(figures, start, top))
		return true;
	return !stands_out(figure, start, top, 1.0 / 16) ||
	       relapses(figure, start, top) ||
	       tails_off(&figures->objects, start, top);
}

bool bounded_is_possible(const struct figure *figure, int start, int top)
{
	return !stands_out(figure, start, top, 1.0 / 4) ||
	       slows_down(figure, start, top) || ends_level(figure, top);
}
