// SPDX-License-Identifier: MIT
#include "check/record/findings.h"

#include <stdio.h>

#include "check/record/spans.h"
#include "check/record/tally.h"

struct ledger_finding *findings_add(const struct occurrence *occurrence)
{
	const struct facts *facts = &occurrence->facts;
	uint64_t place = hash_word(0, facts->kind << 8 | facts->object);
	struct ledger_finding *finding;
	struct tally tally;

	place = hash_word(place, occurrence->variant);
	place = hash_text(place, occurrence->command);
	for (int role = 0; role < STACK_ROLES; role++)
		place = hash_word(place, facts->stacks[role]);
	tally = tally_get_in_span(RECORD_FINDING, sizeof(*finding), place,
				  occurrence->label, spans_current());
	finding = tally.record;
	if (!finding)
		return NULL;
	if (tally.is_new) {
		finding->facts = *facts;
		finding->span = tally.span;
		finding->label = ledger_add_text(tally.label);
		finding->command = ledger_add_text(occurrence->command);
		finding->previous = ledger->newest_finding;
		ledger->newest_finding = finding->head.ref;
	} else {
		finding->facts.bytes += facts->bytes;
	}
	finding->count++;
	return finding;
}

struct ledger_finding *findings_add_message(const struct occurrence *occurrence,
					    const char *format, va_list args)
{
	struct ledger_finding *finding = findings_add(occurrence);
	char text[LEDGER_MESSAGE_SIZE];

	if (!finding || finding->facts.message.text)
		return finding;
	vsnprintf(text, sizeof(text), format, args);
	finding->facts.message.topic = occurrence->variant;
	finding->facts.message.text = ledger_add_message(text);
	return finding;
}

struct ledger_finding *
findings_add_formatted(const struct occurrence *occurrence, const char *format,
		       ...)
{
	struct ledger_finding *finding;
	va_list args;

	va_start(args, format);
	finding = findings_add_message(occurrence, format, args);
	va_end(args);
	return finding;
}

/* The command passes over a record with no count. */
void findings_withdraw(struct ledger_finding *finding)
{
	finding->count--;
}

void findings_note(const char *text)
{
	struct tally tally = tally_get(RECORD_NOTE, sizeof(struct ledger_text),
				       (uintptr_t)text, NULL);
	struct ledger_text *note = tally.record;

	if (tally.is_new)
		snprintf(note->text, sizeof(note->text), "%s", text);
}
