// SPDX-License-Identifier: MIT
#include "cli/growth/sum.h"

/* What a program may take from its last object to its clean-up. */
#define ENDING_MILLISECONDS 100

static int top_of(const struct figure *figure)
{
	return figure_first_highest(figure, figure->length * 2 / 3,
				    figure->length);
}

static uint64_t gain_of(const struct figure *figure)
{
	return (uint64_t)figure_gain(figure, 0, top_of(figure));
}

static void add_series(struct series *total, const struct series *more,
		       uint64_t end)
{
	series_extend(total, end, (struct usage){});
	/* In a process that still runs, @more may have gone past the end. */
	for (uint64_t i = 0; i < series_length(total); i++) {
		const struct usage *floor =
			&more->floors[i << total->shift >> more->shift];

		total->floors[i].objects += floor->objects;
		total->floors[i].bytes += floor->bytes;
	}
}

bool sum_was_emptied(const struct reader *reader,
		     const struct ledger_site *site)
{
	return site->refilled > reader->header->frames / 2;
}

bool sum_add(struct sum *sum, const struct ledger_site *site)
{
	uint64_t end = course_end(sum->reader, sum->axis);
	bool has_any = course_left(site);
	struct series series;

	if (!course_read(sum->reader, site, sum->axis, &series))
		return false;
	series_apply_outset(&series, &site->courses[sum->axis].outset);
	add_series(&sum->series, &series, end);
	if (!sum_was_emptied(sum->reader, site))
		add_series(&sum->unbroken, &series, end);
	sum->left += course_left(site);
	for (uint64_t i = 0; i < series_length(&series); i++)
		has_any |= series.floors[i].objects || series.floors[i].bytes;
	return has_any;
}

static bool has_no_shape(const struct sum *sum)
{
	return sum->axis == AXIS_MILLISECONDS && !course_is_timed(sum->reader);
}

struct usage sum_gain(const struct sum *sum)
{
	const struct figures figures = figures_of(&sum->series, 0);

	if (has_no_shape(sum))
		return (struct usage){ .objects = sum->left };
	return (struct usage){ gain_of(&figures.objects),
			       gain_of(&figures.bytes) };
}

static bool stays_level(const struct figure *figure)
{
	for (int i = figure->length / 4; i < figure->length * 9 / 10; i++)
		if (figure->floors[i] != figure->floors[figure->length / 4])
			return false;
	return true;
}

bool sum_is_level(const struct sum *sum)
{
	const struct figures figures = figures_of(&sum->series, 0);

	return stays_level(&figures.objects) && stays_level(&figures.bytes);
}

int sum_steps(const struct sum *sum)
{
	const struct figures figures = figures_of(&sum->series, 0);
	int top = top_of(&figures.objects), steps = 0;
	const struct figure lasting = figure_lasting(&figures.objects, top);

	for (int i = 0; i < top; i++)
		steps += lasting.floors[i] < lasting.floors[i + 1];
	return steps;
}

/* A run that is over in a moment has no shape, but what it leaves still tells. */
static bool piles_up(const struct sum *sum, struct growth *growth)
{
	const struct figures figures = figures_of(&sum->series, 0);
	const struct figure *objects = &figures.objects;
	double run = (double)MAX(sum->series.ticks, 1), level = 0;

	for (int i = 0; i < objects->length; i++)
		if (objects->floors[i] >= (double)sum->left)
			level += figures.width;
	*growth = (struct growth){ .objects = (double)sum->left / run,
				   .reached.objects = sum->left };
	return sum->left >= COURSE_LOAD_OBJECTS && level <= ENDING_MILLISECONDS;
}

bool sum_grows(const struct sum *sum, struct growth *growth)
{
	const struct reader *reader = sum->reader;
	enum axis axis = sum->axis;

	if (has_no_shape(sum))
		return piles_up(sum, growth);
	return growth_is_likely(&sum->series, &sum->unbroken,
				course_start(reader, axis),
				course_min_ticks(axis), growth) &&
	       (axis == AXIS_FRAMES ||
		!course_is_load(reader, sum->left, growth));
}
