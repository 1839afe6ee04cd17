// SPDX-License-Identifier: MIT
#include "cli/growth/course.h"

#define MILLISECOND_NS 1000000

static uint64_t milliseconds_to(const struct reader *reader, uint64_t ns)
{
	uint64_t first_ns = reader->header->first_ns;

	return ns > first_ns ? (ns - first_ns) / MILLISECOND_NS : 0;
}

uint64_t course_start(const struct reader *reader, enum axis axis)
{
	return axis == AXIS_FRAMES ?
		       0 :
		       milliseconds_to(reader, reader->header->last_frame_ns);
}

uint64_t course_end(const struct reader *reader, enum axis axis)
{
	return axis == AXIS_FRAMES ? reader->header->frames :
				     milliseconds_to(reader, reader->end_ns);
}

uint64_t course_min_ticks(enum axis axis)
{
	return axis == AXIS_FRAMES ? GROWTH_MIN_FRAMES :
				     GROWTH_MIN_MILLISECONDS;
}

bool course_is_timed(const struct reader *reader)
{
	uint64_t from = course_start(reader, AXIS_MILLISECONDS);
	uint64_t to = course_end(reader, AXIS_MILLISECONDS);

	return to >= 2 * from && to - from >= GROWTH_MIN_MILLISECONDS;
}

bool course_read(const struct reader *reader, const struct ledger_site *site,
		 enum axis axis, struct series *series)
{
	const struct ledger_series *record = view_follow(
		&reader->view, site->courses[axis].series, RECORD_SERIES);

	*series = record ? record->series : (struct series){};
	if (series->shift > 48 || series->ticks > VIEW_MAX_TIME_NS ||
	    series_length(series) > SERIES_BUCKETS)
		return false;
	series_extend(series, course_end(reader, axis), site->live);
	return true;
}

bool course_ran_out(const struct reader *reader)
{
	uint64_t stop_ns = reader->report->end.stop_ns;

	return reader->header->flags & LEDGER_EXITED &&
	       (!stop_ns || reader->header->last_ns < stop_ns);
}

uint64_t course_left(const struct ledger_site *site)
{
	return site->live.objects + site->ended;
}

bool course_is_load(const struct reader *reader, uint64_t kept,
		    const struct growth *growth)
{
	/* Helpers are often killed when done. Their objects count as leaks. */
	bool has_ended = course_ran_out(reader) ||
			 (!reader->report->end.stop_ns && growth->objects > 0);

	return has_ended &&
	       kept < MAX(COURSE_LOAD_OBJECTS, growth->reached.objects / 4);
}

void course_set_rate(struct finding *finding, enum axis axis,
		     const struct growth *growth)
{
	double ticks = axis == AXIS_FRAMES ? 1 : 1000;

	finding->details.growth.axis = axis;
	finding->details.growth.objects_rate = growth->objects * ticks;
	finding->details.growth.bytes_rate = growth->bytes * ticks;
}
