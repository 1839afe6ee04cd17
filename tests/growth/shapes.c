// SPDX-License-Identifier: MIT
/* What counts as growth, over runs of many lengths. Prints TAP. */
#include <math.h>

#include "cli/growth/growth.h"
#include "tap.h"
#include "util/macros.h"

/* The live objects in frame @at of @frames, for a @parameter. */
#define SHAPE(name, expression)                                        \
	static double name(double at, double frames, double parameter) \
	{                                                              \
		return expression;                                     \
	}

static const struct outset no_outset;

/* From 0 to 1, and the same in every run. */
static double noise(double at)
{
	return fmod(fabs(sin(at + 1)) * 43758.5453, 1);
}

SHAPE(steady, at *parameter)
SHAPE(in_steps, floor(at *parameter / frames))
SHAPE(after_loading, MIN(at / (frames * parameter), 1) * 20 * frames + at)
SHAPE(starting_late, MAX(at - frames * parameter, 0))
SHAPE(under_a_saw, at / 4 + fmod(at, frames *parameter))
SHAPE(under_noise, at + noise(at) * frames * parameter)
SHAPE(then_freed, at < frames * parameter ? at : 0)
SHAPE(faster_and_faster, pow(at, parameter))

SHAPE(levelling_off, MIN(at, frames *parameter))
SHAPE(saturating, 1000 * (1 - exp(-parameter * at / frames)))
SHAPE(sawtooth, fmod(at, frames *parameter))
SHAPE(wave, 100 + 100 * sin(at / frames * parameter))
SHAPE(jitter, 50 + noise(at) * parameter)
SHAPE(loading_late, MAX(at - frames * parameter, 0))
SHAPE(a_few_levels, floor(at *parameter / frames) * 100)
SHAPE(up_and_down, MIN(at, MAX(2 * frames * parameter - at, 0)))

static const struct shape {
	const char *name;
	double (*objects)(double at, double frames, double parameter);
	bool grows;
	double parameters[8];
} shapes[] = {
#define ROW(name, grows, ...)       \
	{                           \
#name, name, grows, \
		{                   \
			__VA_ARGS__ \
		}                   \
	}
	ROW(steady, true, 0.1, 0.5, 1, 40),
	ROW(in_steps, true, 8, 10, 13, 25),
	ROW(after_loading, true, 0.01, 0.1, 0.3, 0.5),
	ROW(starting_late, true, 0.1, 0.3, 0.5, 0.6),
	ROW(under_a_saw, true, 0.02, 0.05, 0.1),
	ROW(under_noise, true, 0.01, 0.1),
	ROW(then_freed, true, 0.9, 0.99),
	ROW(faster_and_faster, true, 1.5, 2),
	ROW(levelling_off, false, 0.01, 0.25, 0.5, 0.75, 0.85),
	ROW(saturating, false, 2, 3, 5, 10),
	ROW(sawtooth, false, 0.03, 0.1, 0.17, 0.25, 0.34, 0.5, 0.55, 0.7),
	ROW(wave, false, 8, 14, 20, 100),
	ROW(jitter, false, 2, 10, 1000),
	ROW(loading_late, false, 0.85, 0.95),
	ROW(a_few_levels, false, 2, 3, 4),
	ROW(up_and_down, false, 0.3, 0.5, 0.7),
};

static bool judge(const struct shape *shape, int frames, double parameter,
		  struct growth *growth)
{
	struct series series = {};

	for (int at = 0; at < frames; at++) {
		uint64_t objects =
			(uint64_t)shape->objects(at, frames, parameter);

		series_extend(&series, at + 1,
			      (struct usage){ objects, 10 * objects });
	}
	return growth_is_certain(&series, &no_outset, 0, GROWTH_MIN_FRAMES,
				 growth);
}

static bool holds(const struct shape *shape, double parameter)
{
	bool good = true;

	for (int frames = 100; frames < 100000; frames += frames / 3) {
		struct growth growth;
		bool grows = judge(shape, frames, parameter, &growth);

		if (grows == shape->grows &&
		    (shape->objects != steady ||
		     (fabs(growth.objects / parameter - 1) < 0.05 &&
		      fabs(growth.bytes / parameter - 10) < 0.5)))
			continue;
		tap_note("wrong with %g over %d frames", parameter, frames);
		good = false;
	}
	return good;
}

/* The milliseconds at which a browser made its programs, for one page. */
static bool cache_grows(uint64_t stretch)
{
	static const uint64_t times[] = { 390,	660,  800,  1050, 1270, 1620,
					  1830, 1990, 2360, 2910, 3930, 4510,
					  4750, 4840, 5140, 6170, 6640 };
	struct series series = {};
	struct growth growth;

	for (size_t i = 0; i < ARRAY_SIZE(times); i++)
		series_extend(&series, times[i] * stretch,
			      (struct usage){ i, 0 });
	return growth_is_certain(&series, &no_outset, 0,
				 GROWTH_MIN_MILLISECONDS, &growth);
}

int main(void)
{
	tap_check(!cache_grows(1) && cache_grows(64),
		  "a few at odd times are growth only in a long run");
	for (size_t i = 0; i < ARRAY_SIZE(shapes); i++) {
		const struct shape *shape = &shapes[i];
		bool good = true;

		for (size_t j = 0;
		     j < ARRAY_SIZE(shape->parameters) && shape->parameters[j];
		     j++)
			good &= holds(shape, shape->parameters[j]);
		tap_check(good, "%s is %s", shape->name,
			  shape->grows ? "growth" : "no growth");
	}
	return tap_finish();
}
