// SPDX-License-Identifier: MIT
#include "cli/growth/figure.h"

#include "util/macros.h"

/* Above any true figure, and it keeps those of a damaged ledger convertible. */
#define HIGHEST (1ull << 62)

struct figures figures_of(const struct series *series, uint64_t from)
{
	uint64_t first = from ? ((from - 1) >> series->shift) + 1 : 0;
	struct figures figures = { .width = (double)(1ull << series->shift) };

	for (uint64_t i = first; i < series_length(series); i++) {
		figures.objects.floors[figures.objects.length++] =
			(double)MIN(series->floors[i].objects, HIGHEST);
		figures.bytes.floors[figures.bytes.length++] =
			(double)MIN(series->floors[i].bytes, HIGHEST);
	}
	return figures;
}

int figure_first_highest(const struct figure *figure, int from, int to)
{
	int highest = from;

	for (int i = from; i < to; i++)
		if (figure->floors[i] > figure->floors[highest])
			highest = i;
	return highest;
}

struct figure figure_lasting(const struct figure *figure, int top)
{
	struct figure lasting = *figure;

	for (int i = top; i--;)
		lasting.floors[i] =
			MIN(lasting.floors[i], lasting.floors[i + 1]);
	return lasting;
}

double figure_gain(const struct figure *figure, int start, int top)
{
	return figure->floors[top] - figure_lasting(figure, top).floors[start];
}

int figure_next_step(const struct figure *figure, int start, int top)
{
	while (start < top &&
	       (!start || figure->floors[start] == figure->floors[start - 1]))
		start++;
	return start;
}

static double slope(const struct figure *figure, int start, int top)
{
	const struct figure lasting = figure_lasting(figure, top);
	const double *kept = lasting.floors;
	/* From step to step, so that a part of a pause does not count. */
	int first = figure_next_step(&lasting, start, top);

	while (top > first && kept[top] == kept[top - 1])
		top--;
	return top > first ? (kept[top] - kept[first]) / (top - first) : 0;
}

struct growth figures_growth(const struct figures *figures, int start, int top)
{
	return (struct growth){
		slope(&figures->objects, start, top) / figures->width,
		slope(&figures->bytes, start, top) / figures->width,
		{ (uint64_t)figures->objects.floors[top],
		  (uint64_t)figures->bytes.floors[top] },
	};
}
