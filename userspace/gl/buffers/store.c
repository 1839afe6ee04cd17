// SPDX-License-Identifier: MIT
#include "gl/buffers/store.h"

static _Atomic uint64_t lingering_bytes;

struct store *store_new(struct group *group)
{
	struct store *store = slab_alloc(&group->store_records, sizeof(*store));

	if (!store)
		return NULL;
	store->refs = 1;
	store->renderer_access = false;
	store->lingering = false;
	store->uses = NULL;
	list_init(&store->link);
	return store;
}

void store_abandon(struct group *group, struct store *store)
{
	slab_free(&group->store_records, store);
}

void store_destroy(struct group *group, struct store *store)
{
	if (unlikely(store->renderer_access))
		store_end_access(store);
	if (!list_empty(&store->link))
		list_remove(&store->link);
	device_free(&store->memory);
	if (unlikely(store->lingering)) {
		/* shortage_wait() takes a lower count to mean free VRAM. */
		device_flush(store->memory.pool);
		lingering_bytes -= store->memory.size;
	}
	store_abandon(group, store);
}

void store_mark_lingering(struct store *store)
{
	store->lingering = true;
	lingering_bytes += store->memory.size;
}

uint64_t stores_lingering_bytes(void)
{
	return lingering_bytes;
}
