// SPDX-License-Identifier: MIT
#include "cli/growth/trends.h"

#include <search.h>

#include "cli/growth/growth.h"

#define MILLISECOND_NS 1000000
/* Where a run is too short to show growth, so many of one stack pass for it. */
#define MANY_OBJECTS 8

/* A trend is a growth finding; with a count of 0, a stack that only repeats. */
static int compare_trends(const void *left, const void *right)
{
	const struct finding *a = left, *b = right;
	int order = COMPARE(a->object, b->object);

	return order ? order :
		       COMPARE((uintptr_t)a->stacks[STACK_CREATED]->essence,
			       (uintptr_t)b->stacks[STACK_CREATED]->essence);
}

static uint64_t milliseconds_to(const struct reader *reader, uint64_t ns)
{
	uint64_t first_ns = reader->header->first_ns;

	return ns > first_ns ? (ns - first_ns) / MILLISECOND_NS : 0;
}

/* Time is the measure only from the last swap on, if that is most of the run. */
static bool is_timed(const struct reader *reader)
{
	uint64_t from = milliseconds_to(reader, reader->header->last_frame_ns);
	uint64_t to = milliseconds_to(reader, reader->end_ns);

	return to >= 2 * from && to - from >= GROWTH_MIN_MILLISECONDS;
}

static bool read_series(const struct reader *reader,
			const struct ledger_site *site, enum axis axis,
			struct series *series)
{
	const struct ledger_series *record =
		view_follow(&reader->view, site->series, RECORD_SERIES);

	if (!record)
		return false;
	*series = record->axes[axis];
	if (series->shift > 48 || series->ticks > VIEW_MAX_TIME_NS ||
	    series_length(series) > SERIES_BUCKETS)
		return false;
	series_extend(series,
		      axis == AXIS_FRAMES ?
			      reader->header->frames :
			      milliseconds_to(reader, reader->end_ns),
		      site->live);
	return true;
}

static bool grew(const struct reader *reader, const struct ledger_site *site,
		 struct finding *finding)
{
	uint64_t from = milliseconds_to(reader, reader->header->last_frame_ns);
	struct series series;
	struct growth growth;
	double ticks = 1;

	if (!read_series(reader, site, AXIS_FRAMES, &series))
		return false;
	if (!growth_judge(&series, 0, GROWTH_MIN_FRAMES, &growth)) {
		if (!is_timed(reader) ||
		    !read_series(reader, site, AXIS_MILLISECONDS, &series) ||
		    !growth_judge(&series, from, GROWTH_MIN_MILLISECONDS,
				  &growth))
			return false;
		finding->details.growth.axis = AXIS_MILLISECONDS;
		ticks = 1000;
	}
	/* Then the growth of what holds them is the cause. */
	if (site->folded && site->folded >= growth.reached.objects / 2)
		return false;
	finding->details.growth.objects_rate = growth.objects * ticks;
	finding->details.growth.bytes_rate = growth.bytes * ticks;
	finding->count = MAX(site->most.objects, 1);
	finding->bytes = site->most.bytes;
	return true;
}

static bool is_long_enough(const struct reader *reader)
{
	return reader->header->frames >= GROWTH_MIN_FRAMES || is_timed(reader);
}

static bool seems_to_repeat(const struct reader *reader,
			    const struct ledger_site *site)
{
	uint64_t frames = reader->header->frames;
	struct series series;

	if (is_long_enough(reader))
		return false;
	if (frames < 4)
		return site->most.objects >= MANY_OBJECTS;
	/* So few frames have a bucket each. */
	return read_series(reader, site, AXIS_FRAMES, &series) &&
	       series.floors[frames - 1].objects >
		       series.floors[frames / 2].objects;
}

void trends_judge(struct reader *reader)
{
	const struct ledger_site *site;
	size_t offset = 0;

	if (!reader->report->criteria.settings.growth)
		return;
	reader->report->growth_judged |= is_long_enough(reader);
	while ((site = view_next(&reader->view, &offset, RECORD_SITE))) {
		struct finding trend = { .kind = FINDING_GROWTH,
					 .object = site->kind },
			       *known;

		if (site->kind >= KIND_COUNT ||
		    (!grew(reader, site, &trend) &&
		     !seems_to_repeat(reader, site)))
			continue;
		trend.stacks[STACK_CREATED] =
			view_stack(&reader->view, site->stack);
		if (!trend.stacks[STACK_CREATED])
			continue;
		known = tree_find(&reader->trends, &trend, compare_trends);
		if (!known)
			known = tree_add(&reader->trends, &trend, sizeof(trend),
					 compare_trends);
		else if (known->details.growth.axis ==
			 trend.details.growth.axis)
			finding_merge(known, &trend);
		text_set_add(&known->labels,
			     view_text(&reader->view, site->label));
		text_set_add(&known->processes, reader->process_name);
	}
}

bool trends_note_leak(struct reader *reader, const struct finding *leak)
{
	struct finding *trend =
		leak->stacks[STACK_CREATED] ?
			tree_find(&reader->trends, leak, compare_trends) :
			NULL;

	if (trend)
		trend->details.growth.leaked = true;
	return trend;
}

static void list_trend(const void *node, VISIT visit, void *list)
{
	if (visit == postorder || visit == leaf)
		finding_list_add(list, *(struct finding *const *)node);
}

void trends_report(struct reader *reader,
		   void (*add)(struct report *report, struct finding *growth))
{
	struct finding_list trends = {};

	twalk_r(reader->trends, list_trend, &trends);
	for (size_t i = 0; i < trends.count; i++) {
		if (trends.items[i]->count)
			add(reader->report, trends.items[i]);
		else
			finding_clear(trends.items[i]);
	}
	free(trends.items);
	tdestroy(reader->trends, free);
	reader->trends = NULL;
}
