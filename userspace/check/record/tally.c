// SPDX-License-Identifier: MIT
#include "check/record/tally.h"

#include "check/record/ledger.h"
#include "check/record/spans.h"

#define MAX_LABELS 256 /* At one place. */

static struct lookup records; /* By place and label. */
static struct lookup label_counts; /* By place. */
static uint32_t records_in_spans;

static bool admit_label(uint64_t place)
{
	struct lookup_key key = LOOKUP_KEY(place, 0);
	uint32_t count = lookup_get(&label_counts, key);

	if (session->settings.keeps_labels)
		return true;
	if (count == MAX_LABELS)
		return false;
	ledger_index(&label_counts, key, count + 1);
	return true;
}

static struct lookup_key key_of(uint64_t place, const char *label)
{
	return LOOKUP_KEY(place, hash_text(0, label));
}

struct tally tally_get(enum record_type type, size_t size, uint64_t place,
		       const char *label)
{
	struct record *record;

	place = hash_word(place, type);
	record = ledger_at(lookup_get(&records, key_of(place, label)));
	if (!record && label && !admit_label(place)) {
		label = NULL;
		record = ledger_at(lookup_get(&records, key_of(place, label)));
	}
	if (record)
		return (struct tally){ .record = record };
	record = ledger_alloc(type, size);
	if (record)
		ledger_index(&records, key_of(place, label), record->ref);
	return (struct tally){ record, record != NULL, label, 0 };
}

struct tally tally_get_in_span(enum record_type type, size_t size,
			       uint64_t place, const char *label,
			       ledger_ref span)
{
	struct tally tally;

	if (span && records_in_spans == MOST_RECORDS_IN_SPANS) {
		ledger->flags |= LEDGER_SPANS_DROPPED;
		spans_mark_incomplete(span);
		span = 0;
	}
	tally = tally_get(type, size, hash_word(place, span), label);
	/* It is never released, so no other span will come to have its ref. */
	if (span && tally.is_new) {
		tally.span = spans_use(span);
		records_in_spans++;
	}
	return tally;
}

void tally_forget(void)
{
	lookup_clear(&records);
	lookup_clear(&label_counts);
	records_in_spans = 0;
}
