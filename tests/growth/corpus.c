// SPDX-License-Identifier: MIT
/*
 * The error rates of the rules of growth, on random shapes. Prints TAP.
 * Usage: corpus [FIRST_SEED COUNT]
 */
#include <math.h>
#include <stdlib.h>

#include "cli/growth/growth.h"
#include "tap.h"
#include "util/macros.h"

#define MIN_FRAMES 100
#define MAX_FRAMES 20000

/* What one site has at the end of each frame. */
struct run {
	int frames;
	double objects[MAX_FRAMES];
	double size; /* Of an object. */
	bool is_one_store; /* Then @objects are the parts of that. */
	bool was_emptied;
};

#define for_each_frame(at, run) for (int at = 0; at < (run)->frames; at++)

static double between(double low, double high)
{
	return low + drand48() * (high - low);
}

/* As likely in each order of magnitude. */
static double scale(double low, double high)
{
	return exp(between(log(low), log(high)));
}

static bool one_in(int count)
{
	return drand48() * count < 1;
}

static void add_from(struct run *run, double frame, double objects)
{
	for (int at = (int)frame; at < run->frames; at++)
		run->objects[at] += objects;
}

/* Of at least 20 objects in the run, and at most 20 in a frame. */
static double leak_rate(const struct run *run)
{
	return scale(20.0 / run->frames, 20);
}

static void steady(struct run *run)
{
	double rate = leak_rate(run);

	for_each_frame(at, run)
		run->objects[at] += at * rate;
}

static void at_random(struct run *run)
{
	double chance = scale(50.0 / run->frames, 1), objects = 0;

	for_each_frame(at, run)
		run->objects[at] = objects += drand48() < chance;
}

static void starting_late(struct run *run)
{
	double rate = 2 * leak_rate(run), start = run->frames * between(0, 0.6);

	for_each_frame(at, run)
		run->objects[at] = MAX(at - start, 0) * rate;
}

static void load(struct run *run, double latest)
{
	double objects = scale(5, 5000);
	double frames = 1 + run->frames * between(0, latest);

	for_each_frame(at, run)
		run->objects[at] += MIN(at / frames, 1) * objects;
}

static void after_loading(struct run *run)
{
	load(run, 0.3);
	steady(run);
}

static void under_churn(struct run *run)
{
	double churn, period = run->frames * between(0.01, 0.1);
	bool is_saw = one_in(2);

	steady(run);
	churn = run->objects[run->frames - 1] * between(0, 0.3);
	for_each_frame(at, run)
		run->objects[at] +=
			churn * (is_saw ? fmod(at / period, 1) : drand48());
}

static void then_freed(struct run *run)
{
	steady(run);
	for (int at = (int)(run->frames * between(0.92, 1)); at < run->frames;
	     at++)
		run->objects[at] = 0;
}

static void swelling(struct run *run)
{
	double objects = 0;
	bool is_even = one_in(2);

	run->is_one_store = true;
	run->size = scale(64e3, 1e9) / run->frames;
	for_each_frame(at, run)
		run->objects[at] = objects += is_even ? 1 : between(0, 2);
}

/* The frames at which levels begin. One is up to twice as long as another. */
static void place_levels(const struct run *run, double *starts, int count)
{
	double longest = between(1, 2), total = 0;

	for (int i = 0; i < count; i++) {
		starts[i] = total;
		total += between(1, longest);
	}
	for (int i = 0; i < count; i++)
		starts[i] *= run->frames / total;
}

static void level_leak(struct run *run)
{
	int count = (int)scale(4, 13);
	double starts[13], leaked = floor(scale(1, 200));
	double spread = one_in(2) ? 0 : 0.3;

	place_levels(run, starts, count);
	for (int i = 0; i < count; i++)
		add_from(run, starts[i],
			 round(leaked * between(1 - spread, 1 + spread)));
}

/* Each level frees most of its objects, and a screen is shown before the next. */
static void partial_level_leak(struct run *run)
{
	int count = (int)scale(5, 13), screen = (int)between(0, 3);
	double starts[13], leaked = floor(scale(1, 20));
	double freed = floor(scale(1, 200));

	place_levels(run, starts, count);
	for (int i = 0; i < count; i++) {
		add_from(run, starts[i] + screen, freed + leaked);
		if (i)
			add_from(run, starts[i], -freed);
	}
}

static void loading(struct run *run)
{
	load(run, 0.75);
}

static void ring(struct run *run)
{
	double slots = floor(between(2, 9));
	double period = 1 + run->frames * between(0, 0.4) / slots;

	for_each_frame(at, run)
		run->objects[at] = MIN(1 + floor(at / period), slots);
}

/* Random keys, of which nearly all have come up by the end. */
static void cache(struct run *run)
{
	int keys = (int)scale(30, 2000);
	double wait = run->frames / between(4, 40);

	for (int i = 0; i < keys; i++) {
		double at = -wait * log(1 - drand48());

		if (at < run->frames)
			run->objects[(int)at]++;
	}
	for (int at = 1; at < run->frames; at++)
		run->objects[at] += run->objects[at - 1];
}

static void collected(struct run *run)
{
	int period = (int)(run->frames * between(0.02, 0.45));
	double most = scale(10, 1e4);

	for_each_frame(at, run)
		run->objects[at] = most * (at % period) / period;
}

static void churn(struct run *run)
{
	double base = scale(1, 1000), more = scale(2, 1000);

	for_each_frame(at, run)
		run->objects[at] = base + drand48() * more;
}

static void wave(struct run *run)
{
	double turn = scale(10, 200), phase = between(0, 2 * M_PI);
	double middle = scale(10, 1000);

	for_each_frame(at, run)
		run->objects[at] =
			middle * (1 + sin(phase + turn * at / run->frames));
}

/* The run may end anywhere from the middle of the first rise on. */
static void animated_store(struct run *run)
{
	double turn = scale(1.5, 30), base = scale(1, 100);
	bool starts_at_rest = one_in(2);

	run->is_one_store = true;
	run->size = scale(100, 1e7);
	for_each_frame(at, run) {
		double angle = turn * at / run->frames;

		run->objects[at] =
			base + (starts_at_rest ? -cos(angle) : sin(angle));
	}
}

static void slightly_longer_store(struct run *run)
{
	double base = scale(1, 1e6), gain = scale(100, 12000);

	run->is_one_store = true;
	run->size = 1;
	for_each_frame(at, run)
		run->objects[at] = base + gain * at / run->frames;
}

/* It is as large as the most that a frame has needed. */
static void high_water_store(struct run *run)
{
	double most = 0;

	run->is_one_store = true;
	run->size = scale(1e3, 1e7);
	for_each_frame(at, run) {
		double needed = -log(1 - drand48());

		run->objects[at] = most = MAX(most, needed);
	}
}

static void levels(struct run *run)
{
	int count = (int)scale(2, 13);
	double starts[13], size = scale(5, 500), last = 0;

	run->was_emptied = true;
	place_levels(run, starts, count);
	for (int i = 0; i < count; i++) {
		double objects = floor(size * between(0.5, 1.5));

		add_from(run, starts[i], objects - last);
		last = objects;
	}
}

static void few_late_assets(struct run *run)
{
	for (int count = (int)between(1, 4); count; count--)
		add_from(run, run->frames * drand48(), floor(scale(1, 100)));
}

static const struct family {
	const char *name;
	void (*make)(struct run *run);
	bool leaks;
} families[] = {
	{ "steady", steady, true },
	{ "at random", at_random, true },
	{ "starting late", starting_late, true },
	{ "after loading", after_loading, true },
	{ "under churn", under_churn, true },
	{ "then freed", then_freed, true },
	{ "swelling", swelling, true },
	{ "level leak", level_leak, true },
	{ "partial level leak", partial_level_leak, true },
	{ "loading", loading, false },
	{ "ring", ring, false },
	{ "cache", cache, false },
	{ "collected", collected, false },
	{ "churn", churn, false },
	{ "wave", wave, false },
	{ "animated store", animated_store, false },
	{ "slightly longer store", slightly_longer_store, false },
	{ "high-water store", high_water_store, false },
	{ "levels", levels, false },
	{ "few late assets", few_late_assets, false },
};

static struct usage usage_at(const struct run *run, int at)
{
	double objects = run->objects[at];

	if (run->is_one_store)
		return (struct usage){ 1, (uint64_t)(objects * run->size) };
	return (struct usage){ (uint64_t)objects,
			       (uint64_t)objects * (uint64_t)run->size };
}

enum verdict {
	NOTHING,
	WARNING,
	FINDING,
	VERDICTS
};

static enum verdict judge(const struct run *run)
{
	struct outset outset = {};
	struct series series = {};
	struct usage last = usage_at(run, 0);
	struct growth growth;

	for (int at = 1; at < run->frames; at++) {
		struct usage now = usage_at(run, at);

		if ((now.objects != last.objects || now.bytes != last.bytes) &&
		    !outset_extend(&outset, at, last))
			series_extend(&series, at, last);
		last = now;
	}
	series_extend(&series, run->frames, last);
	if (growth_is_certain(&series, &outset, 0, GROWTH_MIN_FRAMES, &growth))
		return FINDING;
	series_apply_outset(&series, &outset);
	return growth_is_likely(&series,
				run->was_emptied ? &(struct series){} : &series,
				0, GROWTH_MIN_FRAMES, &growth) ?
		       WARNING :
		       NOTHING;
}

static enum verdict try_seed(const struct family *family, long seed)
{
	static struct run run;

	/* Neighbouring seeds would begin with related numbers. */
	srand48((long)((uint64_t)seed * 0x9e3779b97f4a7c15 >> 32));
	run = (struct run){};
	run.frames = (int)scale(MIN_FRAMES, MAX_FRAMES);
	run.size = scale(16, 4e6);
	family->make(&run);
	return judge(&run);
}

int main(int argc, char **argv)
{
	long first = argc == 3 ? strtol(argv[1], NULL, 10) : 1;
	long count = argc == 3 ? strtol(argv[2], NULL, 10) : 200;
	long runs[2] = {}, reported[2] = {};

	for (size_t i = 0; i < ARRAY_SIZE(families); i++) {
		const struct family *family = &families[i];
		long verdicts[VERDICTS] = {};

		for (long seed = first; seed < first + count; seed++)
			verdicts[try_seed(family, seed)]++;
		tap_note("%s: %ld findings, %ld warnings, %ld with neither",
			 family->name, verdicts[FINDING], verdicts[WARNING],
			 verdicts[NOTHING]);
		runs[family->leaks] += count;
		reported[family->leaks] += count - verdicts[NOTHING];
	}
	tap_note("reported: %ld of %ld bounded runs, %ld of %ld leaking ones",
		 reported[false], runs[false], reported[true], runs[true]);
	tap_check(!reported[false], "no bounded run is growth");
	tap_check(reported[true] * 20 >= runs[true] * 19,
		  "19 of 20 leaks are found");
	return tap_finish();
}
