// SPDX-License-Identifier: MIT
#include "cli/read/figures.h"

#include <inttypes.h>
#include <string.h>

static void add_failure_points(struct reader *reader)
{
	struct report *report = reader->report;
	const struct ledger_stack *record;
	const struct stack *stack;
	size_t offset = 0;

	while ((record = view_next(&reader->view, &offset, RECORD_STACK)))
		if (record->allocations && record->first_kind < KIND_COUNT &&
		    (stack = view_stack(&reader->view, record->head.ref)))
			*ARRAY_ADD(report->points, report->point_count) =
				(struct failure_point){
					.stack = stack,
					.hash = record->hash,
					.ordinal = record->first_ordinal,
					.size = record->first_size,
					.object = record->first_kind,
					.is_map = record->first_is_map,
				};
}

struct peak_site *figures_peak_sites(struct reader *reader, size_t *count)
{
	struct peak_site *sites = NULL;
	const struct ledger_site *site;
	const struct stack *stack;
	size_t offset = 0;

	*count = 0;
	while ((site = view_next(&reader->view, &offset, RECORD_SITE))) {
		const char *label = view_text(&reader->view, site->label);
		struct usage at_peak =
			site->peak_epoch == reader->header->peak_epoch ?
				site->at_peak :
				site->live;

		if (at_peak.bytes && site->kind < KIND_COUNT &&
		    (stack = view_stack(&reader->view, site->stack)))
			*ARRAY_ADD(sites, *count) = (struct peak_site){
				stack, site->kind, at_peak,
				label ? xstrdup(label) : NULL, site->shape
			};
	}
	return sites;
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

static char **read_arguments(struct view *view)
{
	const struct ledger_arguments *record =
		view_next(view, &(size_t){ 0 }, RECORD_ARGUMENTS);
	size_t length = record ? MIN(record->length, sizeof(record->texts)) : 0;
	bool is_cut = length == sizeof(record->texts);
	char **words = NULL;
	size_t count = 0;

	for (size_t at = 0; at < length;) {
		const char *word = record->texts + at;
		size_t size = strnlen(word, length - at);

		at += size + 1;
		*ARRAY_ADD(words, count) =
			xasprintf("%.*s%s", (int)size, word,
				  is_cut && at >= length ? "..." : "");
	}
	ARRAY_ADD(words, count);
	return words;
}

void figures_add_process(struct reader *reader, bool still_running)
{
	const struct ledger_header *header = reader->header;
	struct report *report = reader->report;
	struct process *process =
		ARRAY_ADD(report->processes, report->process_count);

	*process = (struct process){
		.program = xstrdup(header->program),
		.name = xstrdup(reader->process_name),
		.arguments = read_arguments(&reader->view),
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
}

static void note_peak(struct reader *reader)
{
	struct report *report = reader->report;

	if (report->process_count == 1 ||
	    reader->header->peak_bytes >
		    report->processes[report->peak_process].peak_bytes) {
		report->peak_process = report->process_count - 1;
		report_clear_peak_sites(report);
		report->peak_sites =
			figures_peak_sites(reader, &report->peak_site_count);
	}
}

static void set_failed_allocation(struct reader *reader)
{
	const struct injected_failure *injected = &reader->header->injected;
	struct failed_allocation *failed;

	if (injected->kind >= KIND_COUNT || reader->report->failed_allocation)
		return;
	reader->report->failed_allocation = failed = xzalloc(sizeof(*failed));
	*failed = (struct failed_allocation){
		.stack = view_stack(&reader->view, injected->stack),
		.name = injected->name,
		.size = injected->size,
		.object = injected->kind,
		.is_map = injected->is_map,
		.process_flags = reader->header->flags,
	};
}

void figures_read(struct reader *reader, bool still_running)
{
	if (reader->header->flags & LEDGER_USED_GL) {
		figures_add_process(reader, still_running);
		note_peak(reader);
	}
	if (reader->header->flags & LEDGER_INJECTED)
		set_failed_allocation(reader);
	if (reader->report->wants_points)
		add_failure_points(reader);
}

void figures_add_notes(const struct reader *reader)
{
	static const struct {
		uint32_t flag;
		const char *text;
	} notes[] = {
		{ LEDGER_UNGUARDED,
		  "some map pointers were not guarded: too many were open, or mremap() failed, as it does under Valgrind" },
		{ LEDGER_BLIND,
		  "this libglvnd does not let calls without a context be seen" },
		{ LEDGER_SPANS_REFUSED,
		  "some spans were ignored, because too many had been begun and not ended" },
		{ LEDGER_SPANS_DROPPED,
		  "so many spans had findings that later findings name none" },
	};
	const struct ledger_header *header = reader->header;
	const char *name = reader->process_name;
	struct report *report = reader->report;

	for (size_t i = 0; i < ARRAY_SIZE(notes); i++)
		if (header->flags & notes[i].flag)
			report_note(report, "%s: %s", name, notes[i].text);
	if (header->flags & LEDGER_STACKS_CUT)
		report_note(
			report,
			"%s: after %d different stacks, new ones were cut to %d calls, so one finding or suppression may stand for several callers",
			name, LEDGER_FULL_STACKS, LEDGER_CUT_FRAMES);
	if (header->passed_maps)
		report_note(
			report,
			"%s: maps were sampled after the first %d of a stack, and %" PRIu64
			" of %" PRIu64
			" were guarded; 'gemgl run --check' guards all",
			name, MAPS_BEFORE_SAMPLING,
			header->maps - header->passed_maps, header->maps);
}
