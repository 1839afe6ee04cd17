// SPDX-License-Identifier: MIT
#include "cli/judge/judge.h"

#include "cli/growth/trends.h"
#include "cli/judge/collect.h"
#include "cli/judge/leaks.h"
#include "cli/judge/verdict.h"
#include "cli/read/figures.h"
#include "cli/read/traces.h"

/* True if what the process still had at its end can be called leaked. */
static bool judge_ending(struct reader *reader, bool still_running)
{
	const struct ledger_header *header = reader->header;
	struct report *report = reader->report;
	enum unchecked_cause cause;

	if (header->flags & LEDGER_AT_BREAK && !still_running)
		cause = UNCHECKED_BREAK;
	/* The finding for a bad access has the crash's stack already. */
	else if (header->flags & LEDGER_FAULTED ||
		 (!still_running && collect_crash(reader)))
		cause = UNCHECKED_CRASHED;
	else if (header->flags & LEDGER_FULL)
		cause = UNCHECKED_RECORDS_FULL;
	else if (still_running)
		cause = UNCHECKED_STILL_RUNNING;
	else
		return true;
	if (header->flags & LEDGER_USED_GL)
		*ARRAY_ADD(report->unchecked, report->unchecked_count) =
			unchecked_make(header->program, header->pid, cause, "");
	return false;
}

/* What the checks say that they could not see. */
static void add_notes(struct reader *reader)
{
	const struct ledger_text *note;
	size_t offset = 0;

	while ((note = view_next(&reader->view, &offset, RECORD_NOTE)))
		if (*note->text)
			report_note(reader->report, "%.*s",
				    (int)sizeof(note->text), note->text);
}

const struct ledger_header *ledger_header_of(const void *data, size_t size)
{
	return view_header(&(struct view){ .data = data, .size = size });
}

void ledger_open_modules(const void *data, size_t size)
{
	struct view view = { .data = data, .size = size };
	const struct ledger_module *module;
	size_t offset = 0;

	while ((module = view_next(&view, &offset, RECORD_MODULE)))
		view_module(module);
}

void judge_ledger(struct report *report, const void *data, size_t size,
		  uint64_t now_ns, bool still_running)
{
	const struct ledger_header *header;
	struct reader reader;

	if (!reader_open(&reader, report, data, size)) {
		report->incomplete = true;
		report_note(report,
			    "the records of one process are unreadable");
		return;
	}
	header = reader.header;
	reader.end_ns = header->flags & LEDGER_EXITED ? header->last_ns :
							now_ns;
	if (report->end.stop_ns)
		reader.end_ns = MIN(reader.end_ns, report->end.stop_ns);

	figures_read(&reader, still_running);
	if (report->criteria.settings.traces)
		traces_read(&reader);
	trends_judge(&reader);
	collect_findings(&reader);
	leaks_judge(&reader, judge_ending(&reader, still_running));
	trends_report(&reader, verdict_add);

	figures_add_notes(&reader);
	add_notes(&reader);
	if (reader.view.damaged)
		report_note(report, "%s: it wrote over some of its records",
			    reader.process_name);
	report->incomplete |= reader.view.damaged ||
			      header->flags & LEDGER_FULL;
	reader_close(&reader);
}

bool judge_span(struct report *report, const void *data, size_t size,
		ledger_ref span)
{
	struct reader reader;
	bool is_sound;

	if (!reader_open(&reader, report, data, size))
		return false;
	reader.only_span = span;
	reader.is_early = true;
	collect_findings(&reader);
	leaks_judge(&reader, true);
	report_sort_findings(report);
	is_sound = !reader.view.damaged &&
		   view_follow(&reader.view, span, RECORD_SPAN);
	reader_close(&reader);
	return is_sound;
}
