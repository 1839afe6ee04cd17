// SPDX-License-Identifier: MIT
#include "cli/judge/ledger_read.h"

#include <inttypes.h>
#include <string.h>

#include "cli/judge/collect.h"
#include "cli/judge/trends.h"

static void add_failure_sites(struct reader *reader)
{
	struct report *report = reader->report;
	const struct ledger_stack *record;
	const struct stack *stack;
	size_t offset = 0;

	while ((record = view_next(&reader->view, &offset, RECORD_STACK)))
		if (record->allocations && record->first_kind < KIND_COUNT &&
		    (stack = view_stack(&reader->view, record->head.ref)))
			*ARRAY_ADD(report->sites, report->site_count) =
				(struct site){
					.stack = stack,
					.hash = record->hash,
					.ordinal = record->first_ordinal,
					.size = record->first_size,
					.object = record->first_kind,
					.is_map = record->first_is_map,
				};
}

static void set_peak_holders(struct reader *reader)
{
	struct report *report = reader->report;
	const struct ledger_site *site;
	const struct stack *stack;
	size_t offset = 0;

	report_clear_holders(report);
	while ((site = view_next(&reader->view, &offset, RECORD_SITE))) {
		const char *label = view_text(&reader->view, site->label);
		struct usage at_peak =
			site->peak_epoch == reader->header->peak_epoch ?
				site->at_peak :
				site->live;

		if (at_peak.bytes && site->kind < KIND_COUNT &&
		    (stack = view_stack(&reader->view, site->stack)))
			*ARRAY_ADD(report->holders, report->holder_count) =
				(struct peak_holder){ stack, site->kind,
						      at_peak,
						      label ? xstrdup(label) :
							      NULL };
	}
}

static struct timeline read_timeline(const struct view *view, ledger_ref ref)
{
	const struct ledger_timeline *record =
		view_follow(view, ref, RECORD_TIMELINE);
	size_t size;

	if (!record || record->count > LEDGER_SAMPLES ||
	    record->interval_ns > VIEW_MAX_TIME_NS)
		return (struct timeline){};
	size = record->count * sizeof(record->samples[0]);
	return (struct timeline){ record->interval_ns,
				  memcpy(xzalloc(size), record->samples, size),
				  record->count };
}

static void add_process(struct reader *reader, bool still_running)
{
	const struct ledger_header *header = reader->header;
	struct report *report = reader->report;
	struct process *process =
		ARRAY_ADD(report->processes, report->process_count);

	*process = (struct process){
		.program = xstrdup(header->program),
		.pid = header->pid,
		.flags = header->flags,
		.still_running = still_running,
		.frames = header->frames,
		.peak_bytes = header->peak_bytes,
		.peak_ns = header->peak_ns,
		.first_ns = header->first_ns,
		.last_ns = MAX(header->last_ns, reader->end_ns),
		.memory = read_timeline(&reader->view, header->memory),
		.image_memory =
			read_timeline(&reader->view, header->image_memory),
	};
	for (enum kind kind = 0; kind < KIND_COUNT; kind++) {
		process->kinds[kind] = header->kinds[kind];
		process->objects[kind] = read_timeline(
			&reader->view, header->kinds[kind].timeline);
	}
	if (report->process_count == 1 ||
	    header->peak_bytes >
		    report->processes[report->peak_process].peak_bytes) {
		report->peak_process = report->process_count - 1;
		set_peak_holders(reader);
	}
}

static void add_notes(struct report *report, const char *name,
		      const struct ledger_header *header)
{
	static const struct {
		uint32_t flag;
		const char *text;
	} notes[] = {
		{ LEDGER_FULL,
		  "checking stopped early for lack of memory or of space in TMPDIR" },
		{ LEDGER_FAULTED,
		  "the bad access ended it, so what it still had is not listed" },
		{ LEDGER_UNGUARDED,
		  "some map pointers were not guarded: too many were open, or mremap() failed, as it does under Valgrind" },
		{ LEDGER_BLIND,
		  "this libglvnd does not let calls without a context be seen" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(notes); i++)
		if (header->flags & notes[i].flag)
			report_note(report, "%s: %s", name, notes[i].text);
	if (header->passed_maps)
		report_note(
			report,
			"%s: maps were sampled after the first %d of a stack, and %" PRIu64
			" of %" PRIu64
			" were guarded; 'gemgl run --check' guards all",
			name, MAPS_BEFORE_SAMPLING,
			header->maps - header->passed_maps, header->maps);
}

static void judge_ending(struct reader *reader, bool still_running)
{
	uint32_t flags = reader->header->flags;
	const char *excuse = NULL;

	/* The finding for a bad access has the crash's stack already. */
	if (flags & LEDGER_FAULTED)
		return;
	if (still_running)
		excuse = "still running, so what it has is not listed";
	else if (collect_crash(reader))
		excuse = "it crashed, so what it still had is not listed";
	else if (!(flags & LEDGER_FULL))
		collect_survivors(reader);
	if (excuse && flags & LEDGER_USED_GL)
		report_note(reader->report, "%s: %s", reader->process_name,
			    excuse);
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

void ledger_read(struct report *report, const void *data, size_t size,
		 uint64_t now_ns, bool still_running)
{
	const struct ledger_header *header = ledger_header_of(data, size);
	struct reader reader = { .view = { .data = data, .size = size },
				 .header = header,
				 .report = report };
	struct perf_map *perf_map;

	if (!header) {
		report->incomplete = true;
		report_note(report,
			    "the records of one process are unreadable");
		return;
	}
	reader.view.perf_map = perf_map =
		perf_map_open(header->pid, report->started);
	reader.process_name =
		xasprintf("%s[%" PRIu64 "]", header->program, header->pid);
	reader.end_ns = header->flags & LEDGER_EXITED ? header->last_ns :
							now_ns;
	if (report->end.stop_ns)
		reader.end_ns = MIN(reader.end_ns, report->end.stop_ns);

	if (header->flags & LEDGER_USED_GL)
		add_process(&reader, still_running);
	if (report->wants_sites)
		add_failure_sites(&reader);
	trends_judge(&reader);
	collect_findings(&reader);
	judge_ending(&reader, still_running);
	trends_report(&reader);

	add_notes(report, reader.process_name, header);
	if (reader.view.damaged)
		report_note(report, "%s: it wrote over some of its records",
			    reader.process_name);
	report->incomplete |= reader.view.damaged ||
			      header->flags & LEDGER_FULL;
	view_close(&reader.view);
	perf_map_close(perf_map);
	free(reader.process_name);
}
