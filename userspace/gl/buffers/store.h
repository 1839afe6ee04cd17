/* SPDX-License-Identifier: MIT */
/* Stores: memory with a handle, cleared only where it is read unwritten. */
#ifndef GEMGL_GL_BUFFERS_STORE_H
#define GEMGL_GL_BUFFERS_STORE_H

#include <string.h>

#include "gl/core/state.h"

/* A record with one reference, for the device to fill in. NULL: no memory. */
struct store *store_new(struct group *group);
/* Frees a record that the device did not fill in. */
void store_abandon(struct group *group, struct store *store);
void store_destroy(struct group *group, struct store *store);

/* Counts a store that has left its buffer while rendering still uses it. */
void store_mark_lingering(struct store *store);
/* The bytes of all such stores in the process. */
uint64_t stores_lingering_bytes(void);

static inline void store_unref(struct group *group, struct store *store)
{
	if (store && !--store->refs)
		store_destroy(group, store);
}

/* Makes the bytes before @end good to read. */
static inline void store_clear_to(struct store *store, uint64_t end)
{
	if (unlikely(store->initialized < end)) {
		memset(store->memory.data + store->initialized, 0,
		       end - store->initialized);
		store->initialized = end;
	}
}

/* The caller is about to write the whole of this range. */
static inline void store_will_write(struct store *store, uint64_t offset,
				    uint64_t size)
{
	store_clear_to(store, offset);
	store->initialized = MAX(store->initialized, offset + size);
}

static inline void store_begin_access(const struct store *store)
{
	if (unlikely(store->memory.shared))
		device_begin_access(&store->memory);
}

static inline void store_end_access(const struct store *store)
{
	if (unlikely(store->memory.shared))
		device_end_access(&store->memory);
}

#endif
