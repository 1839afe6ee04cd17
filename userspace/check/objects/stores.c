// SPDX-License-Identifier: MIT
#include "check/objects/stores.h"

#include "check/objects/usage.h"
#include "check/record/ledger.h"

static struct lookup shared; /* By the library's identifier. */

static void set_shared(struct ledger_object *object, uintptr_t id)
{
	struct ledger_store *store =
		ledger_at(lookup_get(&shared, LOOKUP_KEY(id, 0)));

	if (!store) {
		store = ledger_alloc(RECORD_STORE, sizeof(*store));
		if (!store)
			return;
		store->id = id;
		store->site = object->site;
		ledger_index(&shared, LOOKUP_KEY(id, 0), store->head.ref);
	}
	usage_change(store->site, 0, (int64_t)(object->size - store->size));
	store->size = object->size;
	store->users++;
	object->store = store->head.ref;
}

static void set_shape(struct ledger_object *object,
		      const struct observed *observed)
{
	struct ledger_site *site = ledger_at(object->site);

	object->traits.shape = observed->shape ? *observed->shape :
						 (struct shape){};
	if (site && observed->size > site->shape_size) {
		site->shape = object->traits.shape;
		site->shape_size = observed->size;
	}
}

void stores_set(struct ledger_object *object, const struct observed *observed)
{
	set_shape(object, observed);
	if (object->store || observed->store)
		stores_drop(object);
	if (!observed->store)
		usage_change(object->site, 0,
			     (int64_t)(observed->size - object->size));
	object->size = observed->size;
	if (observed->store)
		set_shared(object, (uintptr_t)observed->store);
}

void stores_drop(struct ledger_object *object)
{
	struct ledger_store *store = ledger_at(object->store);

	if (!store) {
		usage_change(object->site, 0, -(int64_t)object->size);
	} else if (!--store->users) {
		usage_change(store->site, 0, -(int64_t)store->size);
		lookup_remove(&shared, LOOKUP_KEY(store->id, 0));
		ledger_free(object->store);
	}
	object->store = 0;
	object->size = 0;
}

uint64_t stores_claim(const struct ledger_object *object)
{
	struct ledger_store *store = ledger_at(object->store);

	if (!store)
		return object->size;
	return store->claimed++ ? 0 : store->size;
}

void stores_forget(void)
{
	lookup_clear(&shared);
}
