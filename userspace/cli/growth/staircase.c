// SPDX-License-Identifier: MIT
#include "cli/growth/staircase.h"

#include "cli/support/support.h"

#define MIN_STEPS 4
/* How many times the usual one a step's height, or a pause, may be. */
#define OBJECTS_SPREAD 2.5
#define BYTES_SPREAD 1.1
#define PAUSE_SPREAD 2.5

struct step {
	int first, last; /* Buckets. A load may take several. */
	double height;
};

struct stairs {
	struct step steps[SERIES_BUCKETS];
	int count;
};

static struct stairs list_steps(const struct figure *figure, int end)
{
	const struct figure lasting = figure_lasting(figure, end);
	struct stairs stairs = {};

	for (int i = 0; i <= end; i++) {
		double rise =
			lasting.floors[i] - (i ? lasting.floors[i - 1] : 0);
		struct step *step;

		if (rise <= 0)
			continue;
		if (!stairs.count ||
		    stairs.steps[stairs.count - 1].last < i - 1)
			stairs.steps[stairs.count++].first = i;
		step = &stairs.steps[stairs.count - 1];
		step->last = i;
		step->height += rise;
	}
	return stairs;
}

static int by_height(const void *left, const void *right)
{
	const struct step *a = left, *b = right;

	return COMPARE(a->height, b->height);
}

static double usual_height(struct stairs stairs)
{
	ARRAY_SORT(stairs.steps, stairs.count, by_height);
	return stairs.steps[(stairs.count - 1) / 2].height;
}

/* Between levels the figure dips, so only the last level's objects seem to last. */
static bool follows_teeth(const struct figure *figure, const struct step *step)
{
	const double *floors = figure->floors;
	int before = step->first - 1;

	return floors[figure_first_highest(figure, 0, before)] -
		       floors[before] >=
	       step->height / 4;
}

static bool are_alike(const struct figure *figure, const struct step *steps,
		      int count, double usual, double spread)
{
	for (int i = 0; i < count; i++)
		if (steps[i].height < usual / spread ||
		    (steps[i].height > usual * spread &&
		     !(i == count - 1 && follows_teeth(figure, &steps[i]))))
			return false;
	return true;
}

/* Noise and saws have steps in their lasting part too, but reach nothing new. */
static bool reach_higher(const struct figure *figure, const struct step *steps,
			 int count, double least)
{
	for (int i = 1; i < count; i++) {
		int end = i + 1 < count ? steps[i + 1].first : figure->length;
		int before = figure_first_highest(figure, steps[0].first,
						  steps[i].first);
		int after = figure_first_highest(figure, steps[i].first, end);

		if (figure->floors[after] - figure->floors[before] < least)
			return false;
	}
	return true;
}

/* They must go on to the end, and not thin out as those of a cache do. */
static bool are_regular(const struct step *steps, int count, int length)
{
	const struct step *last = &steps[count - 1];
	double usual = (double)(last->first - steps[0].first) / (count - 1);
	int longest = 0, half = (count - 1) / 2;

	for (int i = 1; i < count; i++) {
		int pause = steps[i].first - steps[i - 1].first;

		if (pause > usual * PAUSE_SPREAD ||
		    pause < usual / PAUSE_SPREAD ||
		    steps[i - 1].last - steps[i - 1].first > pause / 2)
			return false;
		longest = MAX(longest, pause);
	}
	return steps[0].first <= length * 0.4 &&
	       length - last->first <= MIN(1.4 * longest, 1.5 * usual) + 1 &&
	       last->first - last[-half].first <=
		       2 * (steps[half].first - steps[0].first) + 1;
}

static int count_falls(const struct figure *figure, int end)
{
	int falls = 0;

	for (int i = 0; i < end; i++)
		falls += figure->floors[i + 1] < figure->floors[i];
	return falls;
}

/* The first bucket of the first step, or -1. */
static int climbs(const struct figure *figure, int end, double spread,
		  double least_gain)
{
	const struct stairs stairs = list_steps(figure, end);
	double usual = stairs.count ? usual_height(stairs) : 0;

	/* Each level may dip once. A long first rise is a cache's. */
	if (count_falls(figure, end) > stairs.count ||
	    stairs.steps[0].last - stairs.steps[0].first > figure->length / 6)
		return -1;
	/* The first may be the program's start, and of any height. */
	for (int skipped = 0; skipped <= 1; skipped++) {
		const struct step *steps = &stairs.steps[skipped];
		int count = stairs.count - skipped;

		if (count >= MIN_STEPS && usual * count >= least_gain &&
		    are_alike(figure, steps, count, usual, spread) &&
		    reach_higher(figure, steps, count, usual / spread) &&
		    are_regular(steps, count, figure->length))
			return steps[0].first;
	}
	return -1;
}

bool staircase_find(const struct figures *figures, struct growth *growth)
{
	int length = figures->objects.length;

	/* The last tenth may be a clean-up. */
	for (int end = length - 1; end >= length - 1 - length / 10 && end > 0;
	     end--) {
		int start = climbs(&figures->objects, end, OBJECTS_SPREAD, 0);

		if (start < 0)
			start = climbs(&figures->bytes, end, BYTES_SPREAD,
				       GROWTH_MIN_BYTES);
		if (start >= 0) {
			*growth = figures_growth(figures, start, end);
			return true;
		}
	}
	return false;
}
