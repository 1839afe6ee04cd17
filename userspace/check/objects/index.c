// SPDX-License-Identifier: MIT
#include "check/objects/index.h"

#include "check/objects/stores.h"
#include "check/objects/usage.h"
#include "check/record/ledger.h"
#include "check/record/spans.h"
#include "check/stack/stack.h"

static struct lookup scopes, objects; /* By the library's identifier. */
static struct lookup names; /* By scope, kind and name. */
static ledger_ref first_scope;
static uint32_t scope_serial;
static uint64_t object_serial, held_count;

/* For the lists of scopes and of objects, which are linked by ledger_ref. */
#define LINK_FIRST(first, item)                            \
	do {                                               \
		__typeof__(item) next = ledger_at(first);  \
                                                           \
		if (next)                                  \
			next->previous = (item)->head.ref; \
		(item)->next = (first);                    \
		(first) = (item)->head.ref;                \
	} while (0)

#define UNLINK(first, item)                                              \
	do {                                                             \
		__typeof__(item) previous = ledger_at((item)->previous); \
		__typeof__(item) next = ledger_at((item)->next);         \
                                                                         \
		*(previous ? &previous->next : &(first)) = (item)->next; \
		if (next)                                                \
			next->previous = (item)->previous;               \
	} while (0)

static struct lookup_key name_key(const struct ledger_scope *scope,
				  enum kind kind, uint64_t name)
{
	return LOOKUP_KEY((uint64_t)scope->serial << 8 | kind, name);
}

struct ledger_scope *index_find_scope(const void *id)
{
	return ledger_at(lookup_get(&scopes, POINTER_KEY(id)));
}

struct ledger_object *index_find_object(const void *id)
{
	return id ? ledger_at(lookup_get(&objects, POINTER_KEY(id))) : NULL;
}

struct ledger_object *index_find_name(const struct ledger_scope *scope,
				      enum kind kind, uint64_t name)
{
	return scope ? ledger_at(lookup_get(&names,
					    name_key(scope, kind, name))) :
		       NULL;
}

struct ledger_scope *index_first_scope(void)
{
	return ledger_at(first_scope);
}

struct ledger_scope *index_get_scope(const void *id, const void *context)
{
	struct ledger_scope *scope = index_find_scope(id);
	const struct ledger_object *current;

	if (scope || !(scope = ledger_alloc(RECORD_SCOPE, sizeof(*scope))))
		return scope;
	current = index_find_object(context);
	scope->serial = ++scope_serial;
	scope->context = current ? current->created : 0;
	LINK_FIRST(first_scope, scope);
	ledger_index(&scopes, POINTER_KEY(id), scope->head.ref);
	return scope;
}

void index_remove_scope(const void *id)
{
	struct ledger_scope *scope = index_find_scope(id);

	UNLINK(first_scope, scope);
	lookup_remove(&scopes, POINTER_KEY(id));
	ledger_free(scope->head.ref);
}

struct ledger_object *index_add(struct ledger_scope *scope,
				const struct observed *observed, uint32_t flags)
{
	struct ledger_object *object =
		ledger_alloc(RECORD_OBJECT, sizeof(*object));

	if (!object)
		return NULL;
	object->serial = ++object_serial;
	object->name = observed->name;
	object->kind = observed->kind;
	object->flags = flags;
	object->scope = scope->head.ref;
	object->created = stack_of_call();
	object->traits.frame = MIN(ledger->frames + 1, UINT32_MAX);
	LINK_FIRST(scope->first, object);
	if (flags & OBJECT_IMPLICIT)
		return object;
	object->span = spans_use(spans_current());
	ledger_index(&names, name_key(scope, object->kind, object->name),
		     object->head.ref);
	return object;
}

void index_give_object(struct ledger_object *object, const void *id)
{
	object->flags |= OBJECT_EXISTS;
	if (!ledger->kinds[object->kind].live.objects)
		object->flags |= OBJECT_ELDEST;
	object->id = (uintptr_t)id;
	object->site = usage_site(object->created, object->kind);
	ledger_index(&objects, POINTER_KEY(id), object->head.ref);
	if (!(object->flags & OBJECT_IMPLICIT))
		usage_change(object->site, 1, 0);
}

void index_free_name(struct ledger_object *object)
{
	if (object->flags & (OBJECT_DELETED | OBJECT_IMPLICIT))
		return;
	lookup_remove(&names, name_key(ledger_at(object->scope), object->kind,
				       object->name));
	object->flags |= OBJECT_DELETED;
	held_count++;
}

void index_remove(struct ledger_object *object)
{
	struct ledger_scope *scope = ledger_at(object->scope);

	UNLINK(scope->first, object);
	if (object->flags & OBJECT_DELETED)
		held_count--;
	else if (!(object->flags & OBJECT_IMPLICIT))
		lookup_remove(&names,
			      name_key(scope, object->kind, object->name));
	if (object->flags & OBJECT_EXISTS) {
		lookup_remove(&objects, LOOKUP_KEY(object->id, 0));
		stores_drop(object);
		if (!(object->flags & OBJECT_IMPLICIT))
			usage_change(object->site, -1, 0);
	}
	if (object->flags & OBJECT_ENDED)
		return;
	spans_release(object->span);
	ledger_free(object->label);
	ledger_free(object->holders);
	ledger_free(object->head.ref);
}

bool index_any_held(void)
{
	return held_count;
}

void index_forget(void)
{
	lookup_clear(&scopes);
	lookup_clear(&names);
	lookup_clear(&objects);
	first_scope = 0;
	held_count = 0;
}
