// SPDX-License-Identifier: MIT
#include "check/objects/stores.h"

#include "check/objects/usage.h"
#include "check/record/ledger.h"

static struct lookup shared; /* By the library's identifier. */

static void set_shared(struct ledger_buffer *buffer, uintptr_t id)
{
	struct ledger_store *store =
		ledger_at(lookup_get(&shared, LOOKUP_KEY(id, 0)));

	if (!store) {
		store = ledger_alloc(RECORD_STORE, sizeof(*store));
		if (!store)
			return;
		store->id = id;
		store->created = buffer->created;
		ledger_index(&shared, LOOKUP_KEY(id, 0), store->head.ref);
	}
	usage_change(store->created, 0, (int64_t)(buffer->size - store->size));
	store->size = buffer->size;
	store->users++;
	buffer->store = store->head.ref;
}

void stores_set(struct ledger_buffer *buffer, const struct observed *observed)
{
	if (buffer->store || observed->store)
		stores_drop(buffer);
	if (!observed->store)
		usage_change(buffer->created, 0,
			     (int64_t)(observed->size - buffer->size));
	buffer->size = observed->size;
	if (observed->store)
		set_shared(buffer, (uintptr_t)observed->store);
}

void stores_drop(struct ledger_buffer *buffer)
{
	struct ledger_store *store = ledger_at(buffer->store);

	if (!store) {
		usage_change(buffer->created, 0, -(int64_t)buffer->size);
	} else if (!--store->users) {
		usage_change(store->created, 0, -(int64_t)store->size);
		lookup_remove(&shared, LOOKUP_KEY(store->id, 0));
		ledger_free(buffer->store);
	}
	buffer->store = 0;
	buffer->size = 0;
}

uint64_t stores_claim(const struct ledger_buffer *buffer)
{
	struct ledger_store *store = ledger_at(buffer->store);

	if (!store)
		return buffer->size;
	return store->reported++ ? 0 : store->size;
}

void stores_forget(void)
{
	lookup_clear(&shared);
}
