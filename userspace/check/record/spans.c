// SPDX-License-Identifier: MIT
#include "check/record/spans.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "check/record/ledger.h"

#define CUT_MARK_SIZE sizeof("...01234567")

struct open_span {
	uint64_t number; /* 0 in a free slot. */
	uint64_t thread;
	struct open_span *older; /* In the list of all that are open. */
	struct open_span
		*outer; /* NULL if it is shared, or its thread's first. */
	ledger_ref record;
	char name[LEDGER_SPAN_NAME_SIZE];
};

static struct open_span slots[MOST_OPEN_SPANS], *newest;
static uint64_t last_number;
/* The number of its first span. Unlike a pthread_t, it is never used again. */
static _Thread_local uint64_t this_thread
	__attribute__((tls_model("initial-exec")));

/* Names that differ only after the cut must stay apart, so a hash follows it. */
static void copy_name(char *to, const char *name)
{
	size_t kept = LEDGER_SPAN_NAME_SIZE - CUT_MARK_SIZE;

	if (strlen(name) < LEDGER_SPAN_NAME_SIZE) {
		stpcpy(to, name);
		return;
	}
	for (int i = 0; i < 3 && (name[kept] & 0xc0) == 0x80; i++)
		kept--; /* To the start of a UTF-8 sequence. */
	snprintf(mempcpy(to, name, kept), CUT_MARK_SIZE, "...%08" PRIx32,
		 (uint32_t)hash_text(0, name));
}

static struct open_span *innermost_of_this_thread(void)
{
	struct open_span *span = newest;

	while (span && span->thread != this_thread)
		span = span->older;
	return span;
}

static struct open_span *find_open(uint64_t number)
{
	struct open_span *span = newest;

	while (span && span->number != number)
		span = span->older;
	return span;
}

uint64_t spans_begin(const char *name, bool is_shared)
{
	struct open_span *span = slots;

	while (span->number)
		if (++span == slots + ARRAY_SIZE(slots))
			return 0;
	span->number = ++last_number;
	span->thread = this_thread = this_thread ?: span->number;
	span->outer = is_shared ? NULL : innermost_of_this_thread();
	span->record = 0;
	copy_name(span->name, name && *name ? name : "(unnamed)");
	span->older = newest;
	newest = span;
	return span->number;
}

bool spans_end(uint64_t number)
{
	const struct open_span *ending = find_open(number);

	for (struct open_span **link = &newest; ending && ending->number;) {
		struct open_span *span = *link;

		if (span->thread != ending->thread) {
			link = &span->older;
			continue;
		}
		*link = span->older;
		spans_release(span->record);
		span->number = 0;
	}
	return ending;
}

bool spans_find(uint64_t number, ledger_ref *record)
{
	const struct open_span *span = find_open(number);
	const struct ledger_span *found = span ? ledger_at(span->record) : NULL;

	/* Being open counts as one use. */
	*record = found && (found->users > 1 || found->is_incomplete) ?
			  span->record :
			  0;
	return span;
}

/* A thread with no span works for the one that has, unless several have. */
static struct open_span *current(void)
{
	struct open_span *own = innermost_of_this_thread();

	if (own)
		return own;
	for (const struct open_span *span = newest; span; span = span->older)
		if (span->thread != newest->thread)
			return NULL;
	return newest;
}

/* The outermost come first, so that each record can point to the next. */
static bool add_a_missing_record(struct open_span *span)
{
	struct ledger_span *record = ledger_alloc(RECORD_SPAN, sizeof(*record));

	if (!record)
		return false;
	while (span->outer && !span->outer->record)
		span = span->outer;
	record->outer = span->outer ? spans_use(span->outer->record) : 0;
	record->users = 1;
	stpcpy(record->name, span->name);
	span->record = record->head.ref;
	return true;
}

ledger_ref spans_current(void)
{
	struct open_span *span = newest ? current() : NULL;

	while (span && !span->record && add_a_missing_record(span))
		;
	return span ? span->record : 0;
}

ledger_ref spans_use(ledger_ref span)
{
	struct ledger_span *record = ledger_at(span);

	if (record)
		record->users++;
	return span;
}

void spans_release(ledger_ref span)
{
	struct ledger_span *record;

	while ((record = ledger_at(span)) && !--record->users) {
		ledger_ref outer = record->outer;

		ledger_free(span);
		span = outer;
	}
}

void spans_mark_incomplete(ledger_ref span)
{
	for (struct ledger_span *record = ledger_at(span); record;
	     record = ledger_at(record->outer))
		record->is_incomplete = true;
}

void spans_forget_records(void)
{
	for (struct open_span *span = newest; span; span = span->older)
		span->record = 0;
}
