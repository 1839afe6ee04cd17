// SPDX-License-Identifier: MIT
#include "check/objects/objects.h"

#include "check/objects/history.h"
#include "check/objects/index.h"
#include "check/objects/misuse.h"
#include "check/objects/stores.h"
#include "check/objects/usage.h"
#include "check/objects/versions.h"
#include "check/record/ledger.h"
#include "check/stack/stack.h"

static void set_label(struct ledger_object *object, const char *label)
{
	struct ledger_site *site = ledger_at(object->site);

	ledger_free(object->label);
	object->label = ledger_add_text(label);
	if (site && !site->label)
		site->label = ledger_add_text(label);
}

static void create(struct ledger_object *object,
		   const struct observed *observed)
{
	if (!object || object->flags & OBJECT_EXISTS)
		return;
	index_give_object(object, observed->object);
	set_label(object, observed->label);
	stores_set(object, observed);
}

static void generate(struct ledger_scope *scope,
		     const struct observed *observed)
{
	__typeof__(&scope->generated[0]) range =
		&scope->generated[observed->kind];
	uint32_t name = observed->name;

	if (!kinds[observed->kind].named_by_pointer) {
		range->lowest = range->lowest ? MIN(range->lowest, name) : name;
		range->highest = MAX(range->highest, name);
	}
	index_add(scope, observed, OBJECT_GENERATED);
}

static void create_ungenerated(struct ledger_scope *scope,
			       const struct observed *observed)
{
	bool implicit = !observed->name || observed->kind == KIND_SURFACE;

	/* Even if the name was stale, from now on it is the program's own. */
	if (!implicit) {
		misuse_check_bind(scope, observed);
		scope->own_names |= BIT(observed->kind);
	}
	create(index_add(scope, observed, implicit ? OBJECT_IMPLICIT : 0),
	       observed);
}

static void delete_name(const struct ledger_scope *scope,
			struct ledger_object *object)
{
	if (!object)
		return;
	object->deleted = stack_of_call();
	history_add(scope->serial, object, object->deleted);
	index_free_name(object);
	if (!(object->flags & OBJECT_EXISTS))
		index_remove(object);
}

/* These also come after a scope's end, and must not revive it. */
static void object_event(enum observed_event event,
			 const struct observed *observed)
{
	struct ledger_object *object = index_find_object(observed->object);

	if (observed->kind == KIND_BUFFER && event != OBSERVED_LABELLED)
		versions_note_store(observed);
	if (!object)
		return;
	if (event == OBSERVED_RESIZED)
		stores_set(object, observed);
	else if (event == OBSERVED_LABELLED)
		set_label(object, observed->label);
	else
		index_remove(object);
}

void objects_event(enum observed_event event, const struct observed *observed,
		   const void *context)
{
	struct ledger_scope *scope;

	switch (event) {
	case OBSERVED_GENERATED:
		if ((scope = index_get_scope(observed->scope, context)))
			generate(scope, observed);
		break;
	case OBSERVED_CREATED:
		scope = index_find_scope(observed->scope);
		create(index_find_name(scope, observed->kind, observed->name),
		       observed);
		break;
	case OBSERVED_CREATED_UNGENERATED:
		if ((scope = index_get_scope(observed->scope, context)))
			create_ungenerated(scope, observed);
		break;
	case OBSERVED_BIND_REFUSED:
		if ((scope = index_find_scope(observed->scope)))
			misuse_check_bind(scope, observed);
		break;
	case OBSERVED_DELETED:
		scope = index_find_scope(observed->scope);
		delete_name(scope, index_find_name(scope, observed->kind,
						   observed->name));
		break;
	case OBSERVED_DELETING_FOREIGN:
		misuse_foreign_delete(observed);
		break;
	case OBSERVED_RESIZED:
	case OBSERVED_LABELLED:
	case OBSERVED_DESTROYED:
		object_event(event, observed);
		break;
	case OBSERVED_NAME_UNKNOWN:
	case OBSERVED_USING_FOREIGN:
		break;
	}
}

void objects_frame(uint64_t name, const void *context_id)
{
	const struct ledger_object *context = index_find_object(context_id);
	const struct ledger_object *surface =
		context ? index_find_name(ledger_at(context->scope),
					  KIND_SURFACE, name) :
			  NULL;

	ledger->swapped_context = context ? context->serial : 0;
	ledger->swapped_surface = surface ? surface->serial : 0;
	usage_frame(name);
}

void objects_forget(void)
{
	history_forget();
	index_forget();
	stores_forget();
	usage_forget();
	versions_forget();
}
