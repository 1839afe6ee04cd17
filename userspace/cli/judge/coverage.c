// SPDX-License-Identifier: MIT
#include "cli/judge/coverage.h"

#include <string.h>

#define TERMINATE(array) ((array)[sizeof(array) - 1] = 0)

static void add_marks(struct report *report, const struct session_file *file)
{
	uint32_t count = file->unchecked_count, named = 0;

	for (size_t i = 0; i < MIN(count, ARRAY_SIZE(file->unchecked)); i++) {
		struct unchecked_mark mark = file->unchecked[i];

		if (!mark.pid || mark.cause >= UNCHECKED_CAUSES)
			continue;
		TERMINATE(mark.program);
		TERMINATE(mark.library);
		*ARRAY_ADD(report->unchecked, report->unchecked_count) =
			unchecked_make(mark.program, mark.pid, mark.cause,
				       mark.library);
		named++;
	}
	report->unnamed_unchecked = count - named;
	if (count > named)
		report_note(report, "%u more process%s not checked",
			    count - named,
			    count - named == 1 ? " was" : "es were");
}

static bool was_checked(const struct report *report, const char *program)
{
	for (size_t i = 0; i < report->process_count; i++)
		if (!strcmp(report->processes[i].program, program))
			return true;
	return false;
}

/* Most of these use no GL, and nothing tells which do. */
static void note_out_of_sight(struct report *report,
			      const struct session_file *file)
{
	uint32_t count = file->out_of_sight_count;

	for (size_t i = 0; i < MIN(count, ARRAY_SIZE(file->out_of_sight));
	     i++) {
		struct out_of_sight_mark mark = file->out_of_sight[i];

		TERMINATE(mark.program);
		if (*mark.program &&
		    !(mark.may_join && was_checked(report, mark.program)))
			report_note(
				report,
				"%s was started without gemgl's LD_PRELOAD or " SESSION_VARIABLE
				", so any use of GL in it was not seen",
				mark.program);
	}
	if (count > ARRAY_SIZE(file->out_of_sight))
		report_note(
			report,
			"more programs were started without gemgl's variables than can be named");
}

void coverage_judge(struct report *report, const struct session_file *file)
{
	report->incomplete |= file->lost_processes != 0;
	report->saw_gl = file->saw_gl || report->process_count;
	add_marks(report, file);
	if (file->check)
		note_out_of_sight(report, file);
}
