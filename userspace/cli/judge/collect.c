// SPDX-License-Identifier: MIT
#include "cli/judge/collect.h"

#include <signal.h>
#include <string.h>
#include <sys/wait.h>

#include "cli/judge/owner.h"
#include "cli/judge/trends.h"

static void add_list(struct text_set *set, const char *list)
{
	char *copy = xstrdup(list ? list : ""), *rest = copy;

	for (char *item; (item = strsep(&rest, ","));)
		text_set_add(set, item + (*item == ' '));
	free(copy);
}

static void add_finding(struct reader *reader,
			const struct ledger_finding *record)
{
	const struct facts *facts = &record->facts;
	struct report *report = reader->report;
	struct view *view = &reader->view;
	const char *command = view_text(view, record->command);
	struct finding finding = {
		.kind = facts->kind,
		.object = facts->object,
		.access = facts->access,
		.count = record->count,
		.bytes = facts->bytes,
		.name = facts->name,
		.size = facts->size,
		.offset = facts->offset,
		.live_as = facts->live_as & KINDS_ALL,
		.holds = facts->holds.usage,
		.held_kinds = facts->holds.kinds & KINDS_ALL,
	};

	if (facts->kind > FINDING_FAILED_MAP || facts->object >= KIND_COUNT ||
	    facts->access >= ACCESSES) {
		view->damaged = true;
		return;
	}
	/* With no count, the process died in the middle of writing it. */
	if (!record->count ||
	    (finding_is_leak(&finding) && report->end.stop_ns))
		return;
	for (int role = 0; role < STACK_ROLES; role++)
		finding.stacks[role] = view_stack(view, facts->stacks[role]);
	finding.command = command ? xstrdup(command) : NULL;
	text_set_add(&finding.labels, view_text(view, record->label));
	add_list(&finding.holders, view_text(view, record->holders));
	text_set_add(&finding.processes, reader->process_name);
	if (finding_is_leak(&finding))
		finding.growing = trends_note_leak(reader, &finding);
	else
		owner_choose(reader, record, &finding);

	if (finding.kind < FINDING_KINDS) {
		report_add_finding(report, &finding);
	} else if (!report->failed_allocation) {
		report->failed_allocation = xzalloc(sizeof(finding));
		*report->failed_allocation = finding;
		report->failed_process_flags = reader->header->flags;
	} else {
		finding_clear(&finding);
	}
}

void collect_findings(struct reader *reader)
{
	const struct ledger_finding *record;
	size_t offset = 0;

	while ((record = view_next(&reader->view, &offset, RECORD_FINDING)))
		add_finding(reader, record);
}

/* The checker's handler cannot run if the signal is blocked or the stack full. */
static int unseen_crash(const struct report *report,
			const struct ledger_header *header)
{
	static const int signals[] = { SIGSEGV, SIGBUS,	 SIGILL, SIGFPE,
				       SIGTRAP, SIGABRT, SIGSYS };

	if (header->pid != (uint64_t)report->end.pid ||
	    !WIFSIGNALED(report->end.wait_status) ||
	    header->flags & LEDGER_EXITED)
		return 0;
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		if (WTERMSIG(report->end.wait_status) == signals[i])
			return signals[i];
	return 0;
}

bool collect_crash(struct reader *reader)
{
	const struct ledger_header *header = reader->header;
	struct report *report = reader->report;
	struct finding crash = {
		.kind = FINDING_CRASH,
		.object = NO_OBJECT,
		.count = 1,
		.signal = unseen_crash(report, header),
	};

	if (header->flags & (LEDGER_CRASHED | LEDGER_ABORTING)) {
		crash.signal = (int)header->crash_signal;
		crash.stacks[STACK_AT] =
			view_stack(&reader->view, header->crash_stack);
	}
	if (!crash.signal)
		return false;
	if (header->flags & LEDGER_INJECTED && report->failed_allocation) {
		crash.follows_failure = true;
		crash.object = report->failed_allocation->object;
	}
	text_set_add(&crash.processes, reader->process_name);
	report_add_finding(report, &crash);
	return true;
}

static bool is_survivor(const struct ledger_object *object)
{
	return ledger_object_is_finding(object) &&
	       (object->flags & OBJECT_SPARE ||
		!(object->flags & OBJECT_ENDED));
}

/* How much it looks like the program's main context or window. */
static int standing(const struct reader *reader,
		    const struct ledger_object *object)
{
	const struct ledger_site *site =
		view_follow(&reader->view, object->site, RECORD_SITE);
	const struct ledger_header *header = reader->header;
	bool alone = site && site->live.objects + site->ended <= 1;
	bool swapped = object->serial == header->swapped_context ||
		       object->serial == header->swapped_surface;

	/* The first of several from a loop is as much a leak as the rest. */
	if (!alone && !swapped)
		return 0;
	return 4 * alone + 2 * swapped + !!(object->flags & OBJECT_ELDEST);
}

/* The one of a kind that a program may leave to its exit, or NULL. */
static const struct ledger_object *find_main(struct reader *reader,
					     enum kind kind)
{
	const struct ledger_object *object, *best = NULL;
	size_t offset = 0;

	while ((object = view_next(&reader->view, &offset, RECORD_OBJECT)))
		if (object->kind == kind && is_survivor(object) &&
		    standing(reader, object) >
			    (best ? standing(reader, best) : 0))
			best = object;
	return best;
}

/* A store that several objects share is counted for the first. */
static uint64_t claim_bytes(const struct reader *reader,
			    const struct ledger_object *object, bool *claimed)
{
	const struct ledger_store *store =
		view_follow(&reader->view, object->store, RECORD_STORE);

	if (!store)
		return object->size;
	if (store->reported || claimed[object->store / 8])
		return 0;
	claimed[object->store / 8] = true;
	return store->size;
}

void collect_survivors(struct reader *reader)
{
	const struct ledger_object *context = find_main(reader, KIND_CONTEXT);
	const struct ledger_object *window = find_main(reader, KIND_SURFACE);
	bool *claimed = xzalloc(reader->view.size / 8 + 1);
	const struct ledger_object *object;
	size_t offset = 0;

	while ((object = view_next(&reader->view, &offset, RECORD_OBJECT)))
		if (is_survivor(object) && object != context &&
		    object != window)
			add_finding(reader,
				    &(struct ledger_finding){
					    .facts = ledger_object_facts(
						    object,
						    claim_bytes(reader, object,
								claimed)),
					    .count = 1,
					    .label = object->label,
					    .holders = object->holders,
				    });
	free(claimed);
}
