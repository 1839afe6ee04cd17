// SPDX-License-Identifier: MIT
#include "check/objects/remains.h"

#include "check/objects/history.h"
#include "check/objects/index.h"
#include "check/objects/stores.h"
#include "check/record/ledger.h"
#include "check/record/tally.h"

/* Holders form chains: a framebuffer, a view, its texture, that one's buffer. */
#define MAX_HOLDERS_IN_A_ROW 8
#define MAX_SPLIT_REMAINS 64 /* Of one site. */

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

void remains_held(const struct observed *observed, const char *text,
		  const void *holder_id)
{
	struct ledger_object *object = index_find_object(observed->object);
	struct ledger_object *holder = index_find_object(holder_id);
	struct ledger_text *holders;

	if (!object)
		return;
	/* A checked holder that is still there will be a finding itself. */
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

static uint64_t likeness(const struct ledger_object *object)
{
	const uint32_t words[] = {
		object->kind,	       object->created,
		object->allocated,     object->deleted,
		object->holds.created, object->flags & ~OBJECT_PICTURED,
	};
	uint64_t hash = hash_text(0, ledger_text(object->holders));

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		hash = hash_word(hash, words[i]);
	return hash;
}

static uint64_t hash_shape(uint64_t hash, const struct shape *shape)
{
	uint32_t words[sizeof(*shape) / sizeof(uint32_t)];

	memcpy(words, shape, sizeof(words));
	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		hash = hash_word(hash, words[i]);
	return hash;
}

static struct tally remains_at(const struct ledger_object *object,
			       uint64_t place)
{
	return tally_get_in_span(RECORD_REMAINS, sizeof(struct ledger_remains),
				 place, ledger_text(object->label),
				 object->span);
}

/* Each shape has a record of its own, until a site has had too many. */
static struct tally find_remains(const struct ledger_object *object)
{
	struct ledger_site *site = ledger_at(object->site);
	const struct shape *shape = &object->traits.shape;
	uint64_t place = likeness(object);
	struct tally tally = remains_at(object, place);
	const struct ledger_remains *remains = tally.record;

	if (!remains || tally.is_new || !site ||
	    site->split_remains == MAX_SPLIT_REMAINS ||
	    shape_equals(&remains->first.traits.shape, shape))
		return tally;
	tally = remains_at(object, hash_shape(place, shape));
	site->split_remains += tally.is_new;
	return tally;
}

static void add_looks(struct ledger_remains *remains,
		      const struct ledger_object *object)
{
	struct ledger_thumbnail *thumbnail = ledger_at(object->thumbnail);
	uint32_t frame = object->traits.frame;

	remains->unlike += !shape_equals(&remains->first.traits.shape,
					 &object->traits.shape);
	remains->frames[0] = MIN(remains->frames[0] ?: frame, frame);
	remains->frames[1] = MAX(remains->frames[1], frame);
	if (thumbnail && remains->count) {
		thumbnail->next = remains->first.thumbnail;
		remains->first.thumbnail = object->thumbnail;
	}
}

static void count_remains(const struct ledger_object *object)
{
	struct tally tally = find_remains(object);
	struct ledger_remains *remains = tally.record;

	if (!remains)
		return;
	if (tally.is_new) {
		remains->first = *object;
		remains->first.span = tally.span;
		remains->first.label = ledger_add_text(tally.label);
		remains->first.holders =
			ledger_add_text(ledger_text(object->holders));
	} else {
		holdings_add(&remains->first.holds, &object->holds);
	}
	/* The command knows the program's main window and context by these. */
	if (object->serial == ledger->swapped_context ||
	    object->serial == ledger->swapped_surface)
		remains->first.serial = object->serial;
	add_looks(remains, object);
	remains->bytes += stores_claim(object);
	remains->count++;
}

static void leave(struct ledger_object *object,
		  const struct ledger_scope *scope)
{
	struct ledger_site *site = ledger_at(object->site);

	if (site && site->ended < UINT32_MAX)
		site->ended++;
	if (!(object->flags & OBJECT_DELETED))
		history_add(HISTORY_ORPHANS, object, scope->context);
	count_remains(object);
	if (object->flags & OBJECT_SUSPECTED)
		object->flags |= OBJECT_ENDED;
}

void remains_scope_ending(const void *id)
{
	struct ledger_scope *scope = index_find_scope(id);

	if (!scope)
		return;
	while (scope->first) {
		struct ledger_object *object = ledger_at(scope->first);

		if (ledger_object_is_alive(object))
			leave(object, scope);
		index_remove(object);
	}
	index_remove_scope(id);
}
