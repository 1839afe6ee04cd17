// SPDX-License-Identifier: MIT
#include "check/objects/history.h"

#include <sys/mman.h>

#include "check/record/ledger.h"

#define SLOTS 65536

static struct deleted_name *slots;
static uint32_t kinds_with_gaps;

/* Names rise, so the last SLOTS of one kind do not displace each other. */
static struct deleted_name *slot_of(uint32_t scope, enum kind kind,
				    uint64_t name)
{
	if (kinds[kind].named_by_pointer)
		name = hash_word(0, name);
	return &slots[(hash_word(hash_word(0, scope), kind) + name) % SLOTS];
}

static bool is_for(const struct deleted_name *slot, uint32_t scope,
		   enum kind kind, uint64_t name)
{
	return slot->scope == scope && slot->kind == kind && slot->name == name;
}

static void keep_earlier_deletes(struct deleted_name *latest,
				 const struct deleted_name *previous)
{
	size_t kept = 0;

	for (size_t i = 0; i <= EARLIER_DELETES && kept < EARLIER_DELETES;
	     i++) {
		ledger_ref stack = i ? previous->earlier[i - 1] :
				       previous->deleted;

		if (stack != latest->deleted)
			latest->earlier[kept++] = stack;
	}
}

void history_add(uint32_t scope, const struct ledger_object *object,
		 ledger_ref deleted)
{
	struct deleted_name *slot, previous;

	if (!slots && !(slots = pages_alloc(SLOTS * sizeof(*slots))))
		return;
	slot = slot_of(scope, object->kind, object->name);
	previous = *slot;
	ledger_free(slot->label);
	*slot = (struct deleted_name){
		.name = object->name,
		.size = object->size,
		.traits = object->traits,
		.scope = scope,
		.created = object->created,
		.label = ledger_add_text(ledger_text(object->label)),
		.deleted = deleted,
		.kind = object->kind,
		.generated = object->flags & OBJECT_GENERATED,
	};
	if (is_for(&previous, scope, object->kind, object->name))
		keep_earlier_deletes(slot, &previous);
	else if (previous.scope)
		kinds_with_gaps |= BIT(previous.kind);
}

const struct deleted_name *history_find(uint32_t scope, enum kind kind,
					uint64_t name)
{
	const struct deleted_name *slot = slots ? slot_of(scope, kind, name) :
						  NULL;

	return slot && is_for(slot, scope, kind, name) ? slot : NULL;
}

bool history_has_gaps(enum kind kind)
{
	return kinds_with_gaps & BIT(kind);
}

void history_forget(void)
{
	if (slots)
		munmap(slots, SLOTS * sizeof(*slots));
	slots = NULL;
	kinds_with_gaps = 0;
}
