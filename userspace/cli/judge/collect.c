// SPDX-License-Identifier: MIT
#include "cli/judge/collect.h"

#include <signal.h>
#include <sys/wait.h>

#include "cli/judge/owner.h"
#include "cli/judge/verdict.h"
#include "cli/read/figures.h"
#include "cli/read/looks.h"
#include "cli/read/spans.h"

static bool read_budget(struct reader *reader, struct finding *finding)
{
	struct budget_details *budget = &finding->details.budget;

	budget->limit = reader->report->criteria.settings.budget;
	budget->peak = finding->bytes = reader->header->peak_bytes;
	budget->may_rise = reader->is_early;
	if (!budget->limit || budget->peak <= budget->limit)
		return false;
	budget->sites = figures_peak_sites(reader, &budget->site_count);
	budget->site_count =
		peak_sites_merge(budget->sites, budget->site_count);
	return true;
}

/* False if they are not what the checker could have written. */
static bool read_details(struct reader *reader, const struct facts *facts,
			 struct finding *finding)
{
	bool has_object = facts->object < KIND_COUNT;
	const char *text;

	switch (finding_info(finding)->details) {
	case DETAILS_ACCESS:
		finding->details.access = facts->access;
		return has_object && facts->access.how < TOUCHES;
	case DETAILS_BAD_NAME:
		if (has_object)
			owner_choose(reader, &facts->bad_name, finding);
		return has_object;
	case DETAILS_MESSAGE:
		/* It is missing if the process died while it was writing it. */
		text = view_message(&reader->view, facts->message.text);
		finding->details.message = (struct message_details){
			.topic = facts->message.topic,
			.text = xstrdup(text ?: "no details")
		};
		return true;
	case DETAILS_NONE:
		/* Without a context, only a command on objects is an error. */
		finding->is_tentative = !has_object;
		return true;
	case DETAILS_REFUSAL:
		return has_object;
	case DETAILS_BUDGET:
		return read_budget(reader, finding);
	case DETAILS_CRASH:
	case DETAILS_LEAK:
	case DETAILS_GROWTH:
		break; /* Only the command finds these. */
	}
	return false;
}

/* Takes the errors that the program fetched at once out of @finding. */
static void set_probes_apart(struct reader *reader, struct finding *finding,
			     const struct ledger_finding *record)
{
	uint64_t count = MIN(record->facts.message.probes, finding->count);
	struct report *report = reader->report;
	struct finding probes;

	finding->count -= count;
	if (!count || !report->criteria.is_verbose)
		return;
	probes = finding_copy(finding);
	probes.is_probe = true;
	probes.count = count;
	spans_attribute(reader, &probes, record->span);
	report_add_finding(report, &probes);
}

bool collect_read(struct reader *reader, const struct ledger_finding *record,
		  struct finding *finding)
{
	const struct facts *facts = &record->facts;
	struct view *view = &reader->view;
	const char *command = view_text(view, record->command);

	*finding = (struct finding){
		.kind = facts->kind,
		.object = facts->object,
		.count = record->count,
		.bytes = facts->bytes,
		.name = facts->name,
		.size = facts->size,
	};
	if (facts->kind >= FINDING_KINDS || facts->object > NO_OBJECT)
		return false;
	for (int role = 0; role < STACK_ROLES; role++)
		finding->stacks[role] = view_stack(view, facts->stacks[role]);
	if (!read_details(reader, facts, finding))
		return false;
	finding->command = command ? xstrdup(command) : NULL;
	text_set_add(&finding->labels, view_text(view, record->label));
	text_set_add(&finding->processes, reader->process_name);
	looks_read(reader, &finding->looks, &facts->traits, 1, facts->size);
	return true;
}

static bool add_finding(struct reader *reader,
			const struct ledger_finding *record)
{
	struct finding finding;

	if (!collect_read(reader, record, &finding))
		return false;
	if (finding.kind == FINDING_GL_ERROR)
		set_probes_apart(reader, &finding, record);
	spans_attribute(reader, &finding, record->span);
	if (finding.count)
		verdict_add(reader->report, &finding);
	else
		finding_clear(&finding);
	return true;
}

void collect_findings(struct reader *reader)
{
	const struct ledger_finding *record;
	size_t offset = 0;

	/* With no count, the process died in the middle of writing it. */
	while ((record = view_next(&reader->view, &offset, RECORD_FINDING)))
		if (record->count && spans_is_wanted(reader, record->span) &&
		    !add_finding(reader, record))
			reader->view.damaged = true;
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

static void read_crashed_call(struct reader *reader, struct finding *crash)
{
	const struct crashed_call *call = &reader->header->crashed_call;
	const char *command = view_text(&reader->view, call->command);
	const char *transfer = view_message(&reader->view, call->transfer);
	const struct stack *caller = view_stack(&reader->view, call->stack);

	crash->command = command ? xstrdup(command) : NULL;
	crash->details.crash.transfer = transfer ? xstrdup(transfer) : NULL;
	if (!caller)
		return;
	crash->stacks[STACK_INSIDE] = crash->stacks[STACK_AT];
	crash->stacks[STACK_AT] = caller;
}

bool collect_crash(struct reader *reader)
{
	const struct ledger_header *header = reader->header;
	struct report *report = reader->report;
	struct finding crash = {
		.kind = FINDING_CRASH,
		.object = NO_OBJECT,
		.count = 1,
	};
	struct crash_details *details = &crash.details.crash;

	details->signal = unseen_crash(report, header);
	if (header->flags & (LEDGER_CRASHED | LEDGER_ABORTING)) {
		details->signal = (int)header->crash_signal;
		crash.stacks[STACK_AT] =
			view_stack(&reader->view, header->crash_stack);
		if (details->signal)
			read_crashed_call(reader, &crash);
	}
	if (!details->signal)
		return false;
	if (header->flags & LEDGER_INJECTED && report->failed_allocation) {
		details->follows_failure = true;
		crash.object = report->failed_allocation->object;
	}
	text_set_add(&crash.processes, reader->process_name);
	spans_attribute(reader, &crash, header->crashed_call.span);
	verdict_add(report, &crash);
	return true;
}
