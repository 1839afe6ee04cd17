// SPDX-License-Identifier: MIT
#include "cli/growth/trends.h"

#include <search.h>

#include "cli/growth/course.h"
#include "cli/growth/lines.h"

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

static bool grew_along(const struct reader *reader,
		       const struct ledger_site *site, enum axis axis,
		       struct growth *growth)
{
	struct series series;

	/* If many were folded, the growth of what holds them is the cause. */
	return site->courses[axis].series &&
	       course_read(reader, site, axis, &series) &&
	       growth_is_certain(&series, &site->courses[axis].outset,
				 course_start(reader, axis),
				 course_min_ticks(axis), growth) &&
	       !(site->folded && site->folded >= growth->reached.objects / 2);
}

/* True if it rose. The finding gets a count unless that was only a load. */
static bool rose(const struct reader *reader, const struct ledger_site *site,
		 struct finding *finding)
{
	enum axis axis = AXIS_FRAMES;
	struct growth growth;

	if (!grew_along(reader, site, axis, &growth)) {
		axis = AXIS_MILLISECONDS;
		if (!course_is_timed(reader) ||
		    !grew_along(reader, site, axis, &growth))
			return false;
		if (course_is_load(reader,
				   MAX(course_left(site), site->drawn_rises),
				   &growth))
			return true;
	}
	course_set_rate(finding, axis, &growth);
	finding->count = MAX(site->most.objects, 1);
	finding->bytes = site->most.bytes;
	return true;
}

static bool is_long_enough(const struct reader *reader)
{
	return reader->header->frames >= GROWTH_MIN_FRAMES ||
	       course_is_timed(reader);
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
	return site->courses[AXIS_FRAMES].series &&
	       course_read(reader, site, AXIS_FRAMES, &series) &&
	       series.floors[frames - 1].objects >
		       series.floors[frames / 2].objects;
}

static void add_trend(struct reader *reader, const struct ledger_site *site,
		      struct finding trend)
{
	struct finding *known;

	trend.stacks[STACK_CREATED] = view_stack(&reader->view, site->stack);
	if (!trend.stacks[STACK_CREATED])
		return;
	known = tree_find(&reader->trends, &trend, compare_trends);
	if (!known) {
		known = tree_add(&reader->trends, &trend, sizeof(trend),
				 compare_trends);
	} else if (!known->count ||
		   known->details.growth.axis == trend.details.growth.axis) {
		known->details.growth.axis = trend.details.growth.axis;
		finding_merge(known, &trend);
	}
	looks_add_shape(&known->looks, &site->shape,
			(struct usage){ 1, site->shape_size });
	text_set_add(&known->labels, view_text(&reader->view, site->label));
	text_set_add(&known->processes, reader->process_name);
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
					 .object = site->kind };

		if (site->kind < KIND_COUNT && (rose(reader, site, &trend) ||
						seems_to_repeat(reader, site)))
			add_trend(reader, site, trend);
	}
}

static bool is_found(const struct reader *reader, enum kind kind,
		     const struct stack *stack)
{
	const struct finding wanted = { .object = kind,
					.stacks[STACK_CREATED] = stack };
	const struct finding *trend =
		tree_find(&reader->trends, &wanted, compare_trends);

	return trend && trend->count;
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

	lines_judge(reader, is_found, add);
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
