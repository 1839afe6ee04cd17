// SPDX-License-Identifier: MIT
#include "check/objects/survivors.h"

#include "check/objects/history.h"
#include "check/objects/index.h"
#include "check/objects/stores.h"
#include "check/record/findings.h"
#include "check/record/ledger.h"

/* As in a buffer, its texture, that one's view, and a framebuffer. */
#define MAX_HOLDERS_IN_A_ROW 8

/* The kinds that have a spare; one each keeps the ledger bounded. */
static uint32_t spared;

/* Makes the object, and what it holds, part of its holder's finding. */
static void fold(struct ledger_object *object, struct ledger_object *holder)
{
	struct ledger_site *site = ledger_at(object->site);
	const struct holdings itself = { { 1, stores_claim(object) },
					 BIT(object->kind),
					 object->created };
	struct ledger_object *outer;

	for (int i = 0;
	     i < MAX_HOLDERS_IN_A_ROW &&
	     (outer = index_find_object((void *)(uintptr_t)holder->holder_id));
	     i++)
		holder = outer;
	if (holder == object)
		return;
	holdings_add(&holder->holds, &itself);
	holdings_add(&holder->holds, &object->holds);
	object->holds = (struct holdings){};
	object->holder_id = holder->id;
	object->flags |= OBJECT_FOLDED;
	if (site)
		site->folded++;
}

void survivors_held(const struct observed *observed, const char *text,
		    const void *holder_id)
{
	struct ledger_object *object = index_find_object(observed->object);
	struct ledger_object *holder = index_find_object(holder_id);
	struct ledger_text *holders;

	if (!object)
		return;
	/* A watched holder that is still there will be a finding itself. */
	if (holder && !(holder->flags & OBJECT_IMPLICIT)) {
		if (!(object->flags & OBJECT_FOLDED))
			fold(object, holder);
		return;
	}
	holders = ledger_at(object->holders);
	if (holders)
		text_list_add(holders->text, text);
	else
		object->holders = ledger_add_text(text);
}

/* Only the end of the process will tell if it is the program's one. */
static bool may_be_the_only_one(const struct ledger_object *object)
{
	return (object->kind == KIND_CONTEXT || object->kind == KIND_SURFACE) &&
	       !(spared & BIT(object->kind)) &&
	       !(object->flags & OBJECT_DELETED) &&
	       (object->flags & OBJECT_ELDEST ||
		object->serial == ledger->swapped_context ||
		object->serial == ledger->swapped_surface);
}

static void report(struct ledger_object *object,
		   const struct ledger_scope *scope)
{
	struct ledger_site *site = ledger_at(object->site);

	if (site && site->ended < UINT32_MAX)
		site->ended++;
	if (!(object->flags & OBJECT_DELETED))
		history_add(HISTORY_ORPHANS, object, scope->context);
	if (object->flags & OBJECT_SUSPECTED)
		object->flags |= OBJECT_ENDED;
	if (may_be_the_only_one(object)) {
		spared |= BIT(object->kind);
		object->flags |= OBJECT_ENDED | OBJECT_SPARE;
		return;
	}
	findings_add(&(struct occurrence){
		.facts = ledger_object_facts(object, stores_claim(object)),
		.label = ledger_text(object->label),
		.holders = ledger_text(object->holders),
	});
}

void survivors_scope_ending(const void *id)
{
	struct ledger_scope *scope = index_find_scope(id);

	if (!scope)
		return;
	while (scope->first) {
		struct ledger_object *object = ledger_at(scope->first);

		if (ledger_object_is_finding(object))
			report(object, scope);
		index_remove(object);
	}
	index_remove_scope(id);
}

void survivors_forget(void)
{
	spared = 0;
}
