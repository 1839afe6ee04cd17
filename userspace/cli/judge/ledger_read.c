// SPDX-License-Identifier: MIT
#include "cli/judge/ledger_read.h"

#include <inttypes.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>

#define MAX_TIME_NS (1ull << 53) /* Some 100 days; keeps the chart finite. */

struct reader {
	const char *data;
	size_t size;
	const struct stack **stacks; /* By ref / STACK_SPACING, as resolved. */
	bool *claimed; /* Stores, by ref / 8. */
	struct report *report;
	char *process_name;
	bool damaged;
};

#define STACK_SPACING sizeof(struct ledger_stack)

static const size_t least_size[RECORD_TYPES] = {
	[RECORD_FREE] = sizeof(struct record),
	[RECORD_HEADER] = sizeof(struct ledger_header),
	[RECORD_TEXT] = sizeof(struct ledger_text),
	[RECORD_MODULE] = sizeof(struct ledger_module) + 1,
	[RECORD_STACK] = sizeof(struct ledger_stack),
	[RECORD_GROUP] = sizeof(struct ledger_group),
	[RECORD_BUFFER] = sizeof(struct ledger_buffer),
	[RECORD_STORE] = sizeof(struct ledger_store),
	[RECORD_FINDING] = sizeof(struct ledger_finding),
};

static const struct record *record_at(const struct reader *reader,
				      size_t offset)
{
	const struct record *record;

	if (offset % 8 || offset >= reader->size ||
	    reader->size - offset < sizeof(*record))
		return NULL;
	record = (const void *)(reader->data + offset);
	if (record->type >= RECORD_TYPES || record->size % 8 ||
	    record->size < least_size[record->type] ||
	    record->size > reader->size - offset)
		return NULL;
	return record;
}

static const void *follow(const struct reader *reader, ledger_ref ref,
			  enum record_type type)
{
	const struct record *record = record_at(reader, ref);

	return record && record->type == type ? record : NULL;
}

/* The next record of a type from *@offset on, or NULL. */
static const void *next_record(struct reader *reader, size_t *offset,
			       enum record_type type)
{
	while (*offset + sizeof(struct record) <= reader->size) {
		const struct record *record = record_at(reader, *offset);
		const struct record *raw =
			(const void *)(reader->data + *offset);

		if (!record) {
			reader->damaged |= raw->size != 0;
			*offset += LEDGER_CHUNK - *offset % LEDGER_CHUNK;
			continue;
		}
		*offset += record->size;
		if (record->type == type)
			return record;
	}
	return NULL;
}

static const char *text_at(const struct reader *reader, ledger_ref ref)
{
	const struct ledger_text *record = follow(reader, ref, RECORD_TEXT);

	return record && memchr(record->text, 0, sizeof(record->text)) ?
		       record->text :
		       NULL;
}

static struct module *module_from(const struct ledger_module *record)
{
	if (!record ||
	    !memchr(record->path, 0, record->head.size - sizeof(*record)))
		return NULL;
	return symbols_module(record->path, record->file_size,
			      record->modified_ns);
}

static const struct stack *stack_from(struct reader *reader,
				      const struct ledger_stack *record)
{
	struct code_address addresses[LEDGER_MAX_FRAMES];
	const struct stack **known;

	if (!record || record->depth > LEDGER_MAX_FRAMES ||
	    sizeof(*record) + record->depth * sizeof(record->frames[0]) >
		    record->head.size)
		return NULL;
	known = &reader->stacks[((const char *)record - reader->data) /
				STACK_SPACING];
	if (*known)
		return *known;
	for (uint32_t i = 0; i < record->depth; i++) {
		addresses[i].module = module_from(follow(
			reader, record->frames[i].module, RECORD_MODULE));
		addresses[i].address = record->frames[i].address;
	}
	return *known = symbols_stack(addresses, record->depth);
}

static void add_list(struct text_set *set, const char *list)
{
	char *copy = xstrdup(list ? list : ""), *rest = copy;

	for (char *item; (item = strsep(&rest, ","));)
		text_set_add(set, item + (*item == ' '));
	free(copy);
}

static void add_finding(struct reader *reader,
			const struct ledger_finding *record, uint32_t flags)
{
	const char *command = text_at(reader, record->command);
	struct report *report = reader->report;
	struct finding finding = {
		.kind = record->kind,
		.access = record->access,
		.count = record->count,
		.bytes = record->bytes,
		.name = record->name,
		.size = record->size,
		.offset = record->offset,
	};

	if (record->kind > FINDING_FAILED_ALLOCATION ||
	    record->access >= ACCESSES) {
		reader->damaged = true;
		return;
	}
	/* The process died in the middle of writing it. */
	if (!record->count)
		return;
	for (int role = 0; role < STACK_ROLES; role++)
		finding.stacks[role] =
			stack_from(reader, follow(reader, record->stacks[role],
						  RECORD_STACK));
	finding.command = command ? xstrdup(command) : NULL;
	text_set_add(&finding.labels, text_at(reader, record->label));
	add_list(&finding.others, text_at(reader, record->others));
	text_set_add(&finding.processes, reader->process_name);

	if (finding.kind != FINDING_FAILED_ALLOCATION) {
		report_add_finding(report, &finding);
	} else if (!report->failed_allocation) {
		report->failed_allocation = xzalloc(sizeof(finding));
		*report->failed_allocation = finding;
		report->failed_process_flags = flags;
	} else {
		finding_clear(&finding);
	}
}

/* A store that several objects share is counted for the first. */
static uint64_t claim_bytes(struct reader *reader,
			    const struct ledger_buffer *buffer)
{
	const struct ledger_store *store =
		follow(reader, buffer->store, RECORD_STORE);

	if (!store)
		return buffer->size;
	if (store->reported || reader->claimed[buffer->store / 8])
		return 0;
	reader->claimed[buffer->store / 8] = true;
	return store->size;
}

/* What was alive when the process ended. */
static void add_survivors(struct reader *reader)
{
	const struct ledger_buffer *buffer;
	size_t offset = 0;

	while ((buffer = next_record(reader, &offset, RECORD_BUFFER))) {
		struct ledger_finding finding = {
			.kind = buffer->flags & BUFFER_DELETED ? FINDING_HELD :
								 FINDING_LEAK,
			.count = 1,
			.size = buffer->size,
			.name = buffer->name,
			.stacks[STACK_CREATED] = buffer->created,
			.stacks[STACK_ALLOCATED] = buffer->allocated,
			.stacks[STACK_DELETED] = buffer->deleted,
			.label = buffer->label,
			.others = buffer->holders,
		};

		if (!ledger_buffer_is_finding(buffer))
			continue;
		finding.bytes = claim_bytes(reader, buffer);
		add_finding(reader, &finding, 0);
	}
}

/* The checker's handler cannot run if the signal is blocked or the stack full. */
static int unseen_crash(const struct report *report,
			const struct ledger_header *header)
{
	static const int signals[] = { SIGSEGV, SIGBUS,	 SIGILL, SIGFPE,
				       SIGTRAP, SIGABRT, SIGSYS };

	if (header->pid != (uint64_t)report->pid ||
	    !WIFSIGNALED(report->wait_status) || header->flags & LEDGER_EXITED)
		return 0;
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		if (WTERMSIG(report->wait_status) == signals[i])
			return signals[i];
	return 0;
}

/* True if the process crashed. */
static bool add_crash(struct reader *reader, const struct ledger_header *header)
{
	struct finding crash = {
		.kind = FINDING_CRASH,
		.count = 1,
		.signal = unseen_crash(reader->report, header),
		.follows_failure = header->flags & LEDGER_INJECTED,
	};

	/* The finding for the bad access has the stack already. */
	if (header->flags & LEDGER_FAULTED)
		return true;
	if (header->flags & (LEDGER_CRASHED | LEDGER_ABORTING)) {
		crash.signal = (int)header->crash_signal;
		crash.stacks[STACK_AT] =
			stack_from(reader, follow(reader, header->crash_stack,
						  RECORD_STACK));
	}
	if (!crash.signal)
		return false;
	text_set_add(&crash.processes, reader->process_name);
	report_add_finding(reader->report, &crash);
	if (header->live.buffers)
		report_note(
			reader->report,
			"%s: it crashed, so the buffers it still had are not listed",
			reader->process_name);
	return true;
}

static void add_stacks(struct reader *reader, uint64_t peak_epoch,
		       bool has_the_peak)
{
	struct report *report = reader->report;
	const struct ledger_stack *record;
	const struct stack *stack;
	size_t offset = 0;

	while ((record = next_record(reader, &offset, RECORD_STACK))) {
		const char *label = text_at(reader, record->label);
		struct usage at_peak = record->peak_epoch == peak_epoch ?
					       record->at_peak :
					       record->live;

		if (has_the_peak && at_peak.bytes &&
		    (stack = stack_from(reader, record)))
			*ARRAY_ADD(report->holders, report->holder_count) =
				(struct peak_holder){ stack, at_peak,
						      label ? xstrdup(label) :
							      NULL };
		if (report->wants_sites && record->allocations &&
		    (stack = stack_from(reader, record)))
			*ARRAY_ADD(report->sites, report->site_count) =
				(struct site){ .stack = stack,
					       .hash = record->hash,
					       .ordinal = record->first_ordinal,
					       .size = record->first_size };
	}
}

/* True if it has the highest peak so far. */
static bool add_process(struct report *report,
			const struct ledger_header *header, bool still_running)
{
	size_t size = header->sample_count * sizeof(header->samples[0]);

	*ARRAY_ADD(report->processes, report->process_count) = (struct process){
		.program = xstrdup(header->program),
		.pid = header->pid,
		.flags = header->flags,
		.still_running = still_running,
		.buffers_created = header->buffers_created,
		.peak = header->peak,
		.peak_ns = header->peak_ns,
		.first_ns = header->first_ns,
		.last_ns = header->last_ns,
		.interval_ns = header->interval_ns,
		.samples = memcpy(xzalloc(size), header->samples, size),
		.sample_count = header->sample_count,
	};
	if (report->process_count > 1 &&
	    header->peak.bytes <=
		    report->processes[report->peak_process].peak.bytes)
		return false;
	report->peak_process = report->process_count - 1;
	report_clear_holders(report);
	return true;
}

static void add_notes(struct report *report, const char *name, uint32_t flags)
{
	static const struct {
		uint32_t flag;
		const char *text;
	} notes[] = {
		{ LEDGER_FULL,
		  "checking stopped early for lack of memory or of space in TMPDIR" },
		{ LEDGER_FAULTED,
		  "the bad access ended it, so the buffers it still had are not listed" },
		{ LEDGER_UNGUARDED,
		  "some map pointers were not guarded: too many were open, or mremap() failed, as it does under Valgrind" },
		{ LEDGER_BLIND,
		  "this libglvnd does not let calls without a context be seen" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(notes); i++)
		if (flags & notes[i].flag)
			report_note(report, "%s: %s", name, notes[i].text);
}

const struct ledger_header *ledger_header_of(const void *data, size_t size)
{
	const struct reader reader = { .data = data, .size = size };
	const struct ledger_header *header = follow(&reader, 0, RECORD_HEADER);

	if (!header || header->magic != FORMAT_MAGIC ||
	    !memchr(header->program, 0, sizeof(header->program)) ||
	    header->sample_count > LEDGER_SAMPLES ||
	    header->first_ns > header->last_ns ||
	    header->last_ns > MAX_TIME_NS || header->interval_ns > MAX_TIME_NS)
		return NULL;
	return header;
}

void ledger_open_modules(const void *data, size_t size)
{
	struct reader reader = { .data = data, .size = size };
	const struct ledger_module *module;
	size_t offset = 0;

	while ((module = next_record(&reader, &offset, RECORD_MODULE)))
		module_from(module);
}

void ledger_read(struct report *report, const void *data, size_t size,
		 bool still_running)
{
	const struct ledger_header *header = ledger_header_of(data, size);
	struct reader reader = { .data = data, .size = size, .report = report };
	const struct ledger_finding *finding;
	size_t offset = 0;

	if (!header) {
		report->incomplete = true;
		report_note(report,
			    "the records of one process are unreadable");
		return;
	}
	reader.process_name =
		xasprintf("%s[%" PRIu64 "]", header->program, header->pid);
	reader.claimed = xzalloc(size / 8 + 1);
	reader.stacks = xzalloc((size / STACK_SPACING + 1) * sizeof(void *));

	if (header->flags & LEDGER_USED_GL)
		add_stacks(&reader, header->peak_epoch,
			   add_process(report, header, still_running));
	while ((finding = next_record(&reader, &offset, RECORD_FINDING)))
		add_finding(&reader, finding, header->flags);
	if (still_running)
		report_note(
			report,
			"%s: still running, so the buffers it has are not listed",
			reader.process_name);
	else if (!add_crash(&reader, header) && !(header->flags & LEDGER_FULL))
		add_survivors(&reader);

	add_notes(report, reader.process_name, header->flags);
	if (reader.damaged)
		report_note(report, "%s: it wrote over some of its records",
			    reader.process_name);
	report->incomplete |= reader.damaged || header->flags & LEDGER_FULL;
	free(reader.claimed);
	free(reader.stacks);
	free(reader.process_name);
}
