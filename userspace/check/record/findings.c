// SPDX-License-Identifier: MIT
#include "check/record/findings.h"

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
	finding->facts = occurrence->facts;
	finding->facts.bytes = 0;
	finding->facts.holds = (struct holdings){};
	finding->label = ledger_add_text(label);
	finding->command = ledger_add_text(occurrence->command);
	finding->holders = ledger_add_text(occurrence->holders);
	ledger_index(&findings, key, finding->head.ref);
	return finding;
}

static struct ledger_finding *find(struct lookup_key key)
{
	return ledger_at(lookup_get(&findings, key));
}

struct ledger_finding *findings_add(const struct occurrence *occurrence)
{
	const struct facts *facts = &occurrence->facts;
	uint64_t place = hash_word(facts->kind << 16 | facts->object << 8,
				   facts->access);
	const char *label = occurrence->label;
	uint64_t texts = hash_text(hash_text(facts->live_as, label),
				   occurrence->holders);
	struct ledger_finding *first, *finding;

	place = hash_text(place, occurrence->command);
	for (int role = 0; role < STACK_ROLES; role++)
		place = hash_word(place, facts->stacks[role]);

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
			return NULL;
		if (!first)
			ledger_index(&findings, LOOKUP_KEY(place, 0),
				     finding->head.ref);
		else if (first->variants < MAX_VARIANTS)
			first->variants++;
	}
	finding->count++;
	finding->facts.bytes += facts->bytes;
	holdings_add(&finding->facts.holds, &facts->holds);
	return finding;
}

void findings_forget(void)
{
	lookup_clear(&findings);
}
