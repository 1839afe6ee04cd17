// SPDX-License-Identifier: MIT
#include "check/record/findings.h"

#include <string.h>

#include "check/record/ledger.h"

/* Labels may all differ. Past this many, repeats are counted without one. */
#define MAX_VARIANTS 256

/* By place and texts. With 0 for the texts: the first record of a place. */
static struct lookup findings;

static struct ledger_finding *create(const struct occurrence *occurrence,
				     struct lookup_key key, const char *label)
{
	struct ledger_finding *finding =
		ledger_alloc(RECORD_FINDING, sizeof(*finding));

	if (!finding)
		return NULL;
	finding->kind = occurrence->kind;
	finding->access = occurrence->access;
	finding->name = occurrence->name;
	finding->size = occurrence->size;
	finding->offset = occurrence->offset;
	memcpy(finding->stacks, occurrence->stacks, sizeof(finding->stacks));
	finding->label = ledger_add_text(label);
	finding->command = ledger_add_text(occurrence->command);
	finding->others = ledger_add_text(occurrence->others);
	ledger_index(&findings, key, finding->head.ref);
	return finding;
}

static struct ledger_finding *find(struct lookup_key key)
{
	return ledger_at(lookup_get(&findings, key));
}

void findings_add(const struct occurrence *occurrence)
{
	uint64_t place = hash_word(occurrence->kind << 8, occurrence->access);
	const char *label = occurrence->label;
	uint64_t texts = hash_text(hash_text(0, label), occurrence->others);
	struct ledger_finding *first, *finding;

	place = hash_text(place, occurrence->command);
	for (int role = 0; role < STACK_ROLES; role++)
		place = hash_word(place, occurrence->stacks[role]);

	first = find(LOOKUP_KEY(place, 0));
	finding = find(LOOKUP_KEY(place, texts));
	if (!finding && first && first->variants == MAX_VARIANTS) {
		label = NULL;
		texts = 1;
		finding = find(LOOKUP_KEY(place, texts));
	}
	if (!finding) {
		finding = create(occurrence, LOOKUP_KEY(place, texts), label);
		if (!finding)
			return;
		if (!first)
			ledger_index(&findings, LOOKUP_KEY(place, 0),
				     finding->head.ref);
		else if (first->variants < MAX_VARIANTS)
			first->variants++;
	}
	finding->count++;
	finding->bytes += occurrence->size;
}

void findings_forget(void)
{
	lookup_clear(&findings);
}
