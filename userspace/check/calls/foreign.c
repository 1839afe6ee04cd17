// SPDX-License-Identifier: MIT
/*
 * A name that this context does not have is taken for another's if GL gave it out
 * there. But older APIs let a program make up names, which may be the same by
 * chance, so the warning stands only until the program shows that it does that.
 */
#include "check/calls/foreign.h"

#include <inttypes.h>

#include "check/calls/commands.h"
#include "check/objects/history.h"
#include "check/objects/index.h"
#include "check/record/findings.h"
#include "check/stack/stack.h"

/* The object that a name was likely meant for. */
struct owner {
	ledger_ref created, context, label;
	uint64_t size;
	struct traits traits;
	bool is_gone;
};

/* The last warning, whose command may go on to make an object of the name. */
static _Thread_local struct {
	enum kind kind;
	uint64_t name;
	ledger_ref finding;
	bool owner_has_store;
} last __attribute__((tls_model("initial-exec")));

/* From such an object to its warning, which a store of its own would excuse. */
static struct lookup excusable;

static struct owner owner_of(const struct ledger_object *object)
{
	const struct ledger_scope *scope = ledger_at(object->scope);

	return (struct owner){ object->created, scope->context, object->label,
			       object->size,	object->traits, false };
}

static bool find_owner(const struct observed *name, struct owner *owner)
{
	const struct deleted_name *orphan;

	for (const struct ledger_scope *scope = index_first_scope(); scope;
	     scope = ledger_at(scope->next)) {
		const struct ledger_object *object =
			index_find_name(scope, name->kind, name->name);

		if (object && object->flags & OBJECT_GENERATED) {
			*owner = owner_of(object);
			return true;
		}
	}
	orphan = history_find(HISTORY_ORPHANS, name->kind, name->name);
	if (!orphan || !orphan->generated)
		return false;
	*owner = (struct owner){ orphan->created, orphan->deleted,
				 orphan->label,	  orphan->size,
				 orphan->traits,  true };
	return true;
}

static bool is_explained_in(const void *scope_id, const struct observed *name)
{
	const struct ledger_scope *scope = index_find_scope(scope_id);

	return scope && (scope->made_up_names & BIT(name->kind) ||
			 history_find(scope->serial, name->kind, name->name));
}

static const char *whose(enum kind kind, const struct owner *owner)
{
	if (owner->is_gone)
		return "went with a context that has been destroyed";
	return kinds[kind].scope == SCOPE_CONTEXT ?
		       "belongs to another context, and is of a kind that contexts never share" :
		       "belongs to a context that does not share with this one";
}

static ledger_ref warn(const struct observed *name, const struct owner *owner)
{
	const struct kind_info *kind = &kinds[name->kind];
	const struct occurrence occurrence = {
		.facts.kind = FINDING_WRONG_CONTEXT,
		.facts.object = name->kind,
		.facts.name = name->name,
		.facts.size = owner->size,
		.facts.traits = owner->traits,
		.facts.stacks[STACK_AT] = stack_of_call(),
		.facts.stacks[STACK_CREATED] = owner->created,
		.facts.stacks[STACK_OWNER_CONTEXT] = owner->context,
		.label = ledger_text(owner->label),
		.command = command_in_progress(),
	};
	const struct ledger_finding *finding = findings_add_formatted(
		&occurrence,
		kind->named_by_pointer ? "%s uses %s 0x%" PRIx64 ", which %s" :
					 "%s uses %s %" PRIu64 ", which %s",
		occurrence.command ?: "a command", kind->noun, name->name,
		whose(name->kind, owner));

	return finding ? finding->head.ref : 0;
}

static void check_unknown(const struct observed *name)
{
	struct owner owner;

	last.finding = 0;
	if (is_explained_in(name->scope, name) ||
	    is_explained_in(name->group, name) || !find_owner(name, &owner))
		return;
	last.kind = name->kind;
	last.name = name->name;
	last.finding = warn(name, &owner);
	last.owner_has_store = owner.size;
}

static void check_foreign(const struct observed *observed)
{
	const struct ledger_object *object =
		index_find_name(index_find_scope(observed->scope),
				observed->kind, observed->name);

	if (object) {
		struct owner owner = owner_of(object);

		warn(observed, &owner);
	}
}

static void note_made_up(const struct observed *object)
{
	struct ledger_scope *scope = index_find_scope(object->scope);

	if (scope)
		scope->made_up_names |= BIT(object->kind);
}

/* If the owner has no store, to fill this one is the very mistake. */
static void note_creation(const struct observed *object)
{
	if (!last.finding || last.kind != object->kind ||
	    last.name != object->name)
		note_made_up(object);
	else if (last.owner_has_store)
		ledger_index(&excusable, POINTER_KEY(object->object),
			     last.finding);
	last.finding = 0;
}

static void excuse(const struct observed *object)
{
	struct ledger_finding *finding = ledger_at(
		lookup_remove(&excusable, POINTER_KEY(object->object)));

	if (finding) {
		findings_withdraw(finding);
		note_made_up(object);
	}
}

void foreign_event(enum observed_event event, const struct observed *observed)
{
	if (!findings_wanted(FINDING_WRONG_CONTEXT))
		return;
	if (event == OBSERVED_NAME_UNKNOWN)
		check_unknown(observed);
	else if (event == OBSERVED_USING_FOREIGN)
		check_foreign(observed);
	else if (event == OBSERVED_CREATED_UNGENERATED && observed->name)
		note_creation(observed);
	else if (event == OBSERVED_RESIZED && excusable.count && observed->size)
		excuse(observed);
	else if (event == OBSERVED_DESTROYED && excusable.count)
		lookup_remove(&excusable, POINTER_KEY(observed->object));
}

void foreign_forget(void)
{
	last.finding = 0;
	lookup_clear(&excusable);
}
