// SPDX-License-Identifier: MIT
#include "check/objects/misuse.h"

#include "check/objects/history.h"
#include "check/objects/index.h"
#include "check/record/findings.h"
#include "check/record/ledger.h"
#include "check/stack/stack.h"

/* These share their names, so a range says nothing about either. */
#define SHADERS_AND_PROGRAMS (BIT(KIND_SHADER) | BIT(KIND_PROGRAM))

/* Of a name that is not in use: did GL ever hand it out? */
static bool was_generated(const struct ledger_scope *scope,
			  const struct observed *name)
{
	const struct deleted_name *deleted =
		history_find(scope->serial, name->kind, name->name);

	if (deleted)
		return deleted->generated;
	/* Too long ago, but generated names leave no gaps. */
	return history_has_gaps(name->kind) &&
	       !((scope->own_names | SHADERS_AND_PROGRAMS) & BIT(name->kind)) &&
	       name->name >= scope->generated[name->kind].lowest &&
	       name->name <= scope->generated[name->kind].highest;
}

/*
 * Where names are reused, a stale delete succeeds and destroys a bystander,
 * whose own delete then fails. Any earlier delete of the name may be the cause.
 */
static void add_earlier_deletes(struct facts *facts,
				const struct deleted_name *deleted)
{
	static const enum stack_role roles[EARLIER_DELETES] = {
		STACK_DELETED_EARLIER,
		STACK_DELETED_EARLIER_2,
		STACK_DELETED_EARLIER_3,
	};

	for (size_t i = 0, used = 0; i < EARLIER_DELETES; i++)
		if (deleted->earlier[i] != facts->stacks[STACK_AT])
			facts->stacks[roles[used++]] = deleted->earlier[i];
}

static struct ledger_finding *report(enum finding_kind kind,
				     const struct observed *name,
				     const struct deleted_name *deleted,
				     uint32_t live_as)
{
	struct occurrence occurrence = {
		.facts.kind = kind,
		.facts.object = name->kind,
		.facts.name = name->name,
		.facts.stacks[STACK_AT] = stack_of_call(),
		.facts.bad_name.live_as = live_as,
		.variant = live_as,
	};

	if (deleted) {
		occurrence.label = ledger_text(deleted->label);
		occurrence.facts.size = deleted->size;
		occurrence.facts.traits = deleted->traits;
		occurrence.facts.stacks[STACK_DELETED] = deleted->deleted;
		occurrence.facts.stacks[STACK_CREATED] = deleted->created;
		if (kind == FINDING_DOUBLE_DELETE)
			add_earlier_deletes(&occurrence.facts, deleted);
	}
	return findings_add(&occurrence);
}

/* A program that picks its own names may use one again. That is no finding. */
void misuse_check_bind(const struct ledger_scope *scope,
		       const struct observed *name)
{
	if (was_generated(scope, name))
		report(FINDING_BIND_DELETED, name,
		       history_find(scope->serial, name->kind, name->name), 0);
}

static void add_suspect(struct ledger_finding *finding, struct suspect suspect)
{
	for (size_t i = 0; i < LEDGER_SUSPECTS; i++) {
		if (!finding->facts.bad_name.suspects[i].created) {
			finding->facts.bad_name.suspects[i] = suspect;
			return;
		}
	}
}

/* Whether it is ever deleted will tell the command how likely it is. */
static bool suspect_object(struct ledger_finding *finding,
			   struct ledger_object *object)
{
	const struct ledger_scope *scope;

	if (!object || !(object->flags & OBJECT_EXISTS))
		return false;
	scope = ledger_at(object->scope);
	object->flags |= OBJECT_SUSPECTED;
	add_suspect(finding, (struct suspect){ object->serial, object->head.ref,
					       object->created, scope->context,
					       object->kind });
	return true;
}

static void suspect_other_scopes(struct ledger_finding *finding,
				 const struct ledger_scope *own)
{
	const struct facts *facts = &finding->facts;
	const struct deleted_name *orphan =
		history_find(HISTORY_ORPHANS, facts->object, facts->name);
	int room = 2; /* The rest are for the other kinds. */

	for (const struct ledger_scope *scope = index_first_scope();
	     scope && room; scope = ledger_at(scope->next))
		if (scope != own)
			room -= suspect_object(
				finding, index_find_name(scope, facts->object,
							 facts->name));
	if (orphan)
		add_suspect(finding,
			    (struct suspect){ .created = orphan->created,
					      .context = orphan->deleted,
					      .kind = facts->object });
}

static void suspect_other_kinds(struct ledger_finding *finding,
				const void *group, const void *context)
{
	const struct facts *facts = &finding->facts;

	for (enum kind kind = 0; kind < KIND_COUNT; kind++)
		if (facts->bad_name.live_as & BIT(kind) &&
		    !suspect_object(finding,
				    index_find_name(index_find_scope(group),
						    kind, facts->name)))
			suspect_object(
				finding,
				index_find_name(index_find_scope(context), kind,
						facts->name));
}

void misuse_stray_delete(const struct observed *name, uint32_t live_as,
			 const void *context)
{
	const struct ledger_scope *scope =
		index_get_scope(name->scope, context);
	const struct deleted_name *deleted;
	struct ledger_finding *finding;

	if (!scope || !name->name)
		return;
	deleted = history_find(scope->serial, name->kind, name->name);
	/* Names from glGenFramebuffersEXT belong to the group. */
	if (!deleted && name->kind == KIND_FRAMEBUFFER &&
	    index_find_scope(name->group))
		deleted = history_find(index_find_scope(name->group)->serial,
				       name->kind, name->name);
	finding = report(deleted || was_generated(scope, name) ?
				 FINDING_DOUBLE_DELETE :
				 FINDING_UNKNOWN_DELETE,
			 name, deleted, live_as);
	if (finding && finding->count == 1) {
		suspect_other_scopes(finding, scope);
		suspect_other_kinds(finding, name->group, context);
	}
}

void misuse_foreign_delete(const struct observed *observed)
{
	struct ledger_finding *finding =
		report(FINDING_UNKNOWN_DELETE, observed, NULL, 0);

	if (finding && finding->count == 1)
		suspect_object(finding, index_find_object(observed->object));
}
