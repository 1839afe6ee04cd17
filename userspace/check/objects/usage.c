// SPDX-License-Identifier: MIT
#include "check/objects/usage.h"

#include "check/objects/timeline.h"
#include "check/record/findings.h"
#include "check/stack/stack.h"

/* After so many swaps of others, the pacing surface is taken to be out of use. */
#define PACER_PATIENCE 16

static struct lookup sites; /* By stack and kind. */
static uint32_t draws;

/* With several windows, a frame is a swap of one of them. */
static struct pacer {
	uint64_t surface;
	uint32_t missed;
} pacer;

ledger_ref usage_site(ledger_ref stack, enum kind kind)
{
	ledger_ref known = lookup_get(&sites, LOOKUP_KEY(stack, kind));
	struct ledger_site *site;

	if (known || !(site = ledger_alloc(RECORD_SITE, sizeof(*site))))
		return known;
	site->stack = stack;
	site->kind = kind;
	ledger_index(&sites, LOOKUP_KEY(stack, kind), site->head.ref);
	return site->head.ref;
}

static void extend_course(struct course *course, uint64_t until,
			  struct usage value)
{
	struct ledger_series *record;

	if (until <= course->ticks)
		return;
	course->ticks = until;
	if (outset_extend(&course->outset, until, value))
		return;
	record = course->series ? ledger_at(course->series) :
				  ledger_alloc(RECORD_SERIES, sizeof(*record));
	if (!record)
		return;
	course->series = record->head.ref;
	series_extend(&record->series, until, value);
}

/* Notes what the site has had until now. What follows --for's end is no part. */
static void note_for_growth(struct ledger_site *site, int objects,
			    int64_t bytes)
{
	uint64_t stop_ns = session->stop_ns;
	uint64_t now_ns = stop_ns ? MAX(stop_ns, ledger->first_ns) :
				    ledger->last_ns;

	extend_course(&site->courses[AXIS_FRAMES], ledger->frames, site->live);
	extend_course(&site->courses[AXIS_MILLISECONDS],
		      (now_ns - ledger->first_ns) / 1000000, site->live);
	if (objects > 0 && !site->live.objects && site->most.objects)
		site->refilled = ledger->frames;
	if (site->draws != draws &&
	    (site->live.objects + objects > site->most.objects ||
	     site->live.bytes + bytes > site->most.bytes)) {
		site->drawn_rises++;
		site->draws = draws;
	}
}

/* Before a new peak is noted. The command adds how high it came to be. */
static void check_budget(void)
{
	uint64_t budget = session->settings.budget;

	if (budget && ledger->peak_bytes <= budget && ledger->bytes > budget)
		findings_add(&(struct occurrence){
			.facts.kind = FINDING_OVER_BUDGET,
			.facts.object = NO_OBJECT,
			.facts.stacks[STACK_AT] = stack_of_call(),
		});
}

static void change_memory(enum kind kind, int64_t bytes)
{
	ledger->kinds[kind].live.bytes += bytes;
	ledger->bytes += bytes;
	timeline_set(&ledger->memory, ledger->bytes);
	if (kind != KIND_BUFFER)
		timeline_set(&ledger->image_memory,
			     ledger->bytes -
				     ledger->kinds[KIND_BUFFER].live.bytes);
	if (ledger->bytes <= ledger->peak_bytes)
		return;
	check_budget();
	ledger->peak_bytes = ledger->bytes;
	ledger->peak_ns = ledger->last_ns;
	ledger->peak_epoch++;
	for (enum kind each = 0; each < KIND_COUNT; each++)
		ledger->kinds[each].at_peak = ledger->kinds[each].live;
}

void usage_change(ledger_ref ref, int objects, int64_t bytes)
{
	struct ledger_site *site = ledger_at(ref);
	struct kind_usage *kind;

	if (!site || (!objects && !bytes))
		return;
	ledger->last_ns = session_time_ns();
	if (session->settings.growth)
		note_for_growth(site, objects, bytes);
	/* A new peak walks no sites: each saves its share when it must. */
	if (site->peak_epoch != ledger->peak_epoch) {
		site->peak_epoch = ledger->peak_epoch;
		site->at_peak = site->live;
	}
	site->live.objects += objects;
	site->live.bytes += bytes;
	site->most.objects = MAX(site->most.objects, site->live.objects);
	site->most.bytes = MAX(site->most.bytes, site->live.bytes);

	if (objects) {
		kind = &ledger->kinds[site->kind];
		kind->created += objects > 0;
		kind->live.objects += objects;
		kind->most = MAX(kind->most, kind->live.objects);
		timeline_set(&kind->timeline, kind->live.objects);
	}
	if (bytes)
		change_memory(site->kind, bytes);
}

void usage_frame(uint64_t surface)
{
	if (session->stop_ns)
		return;
	ledger->last_ns = ledger->last_frame_ns = session_time_ns();
	if (!ledger->frames || surface == pacer.surface)
		ledger->frames++;
	else if (++pacer.missed == PACER_PATIENCE)
		ledger->frames += PACER_PATIENCE;
	else
		return;
	pacer = (struct pacer){ .surface = surface };
}

void usage_operation(const struct operation *operation)
{
	draws += operation->type == OPERATION_DRAW ||
		 operation->type == OPERATION_DISPATCH ||
		 operation->type == OPERATION_CLEAR;
}

void usage_tick(void)
{
	ledger->last_ns = session_time_ns();
	timeline_extend(ledger->memory);
	timeline_extend(ledger->image_memory);
	for (enum kind kind = 0; kind < KIND_COUNT; kind++)
		timeline_extend(ledger->kinds[kind].timeline);
}

void usage_forget(void)
{
	lookup_clear(&sites);
}
