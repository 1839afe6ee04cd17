/* SPDX-License-Identifier: MIT */
/* Deleted names that wait to be handed out again, the latest first. */
#ifndef GEMGL_UTIL_NAME_POOL_H
#define GEMGL_UTIL_NAME_POOL_H

#include "util/table.h"

struct name_pool {
	/* Maps each name to the one that was put in before it. */
	struct table earlier;
	uint32_t latest;
};

static inline void name_pool_init(struct name_pool *pool)
{
	table_init(&pool->earlier);
	pool->latest = 0;
}

static inline void name_pool_fini(struct name_pool *pool)
{
	table_fini(&pool->earlier);
}

/* Ignores a name that is in the pool. If memory runs out, the name is dropped. */
static inline void name_pool_put(struct name_pool *pool, uint32_t name)
{
	if (name && !table_probe(&pool->earlier, name)->name &&
	    table_insert(&pool->earlier, name, (void *)(uintptr_t)pool->latest))
		pool->latest = name;
}

/* 0 if there is none. */
static inline uint32_t name_pool_take(struct name_pool *pool)
{
	uint32_t name = pool->latest;

	if (name)
		pool->latest = (uintptr_t)table_remove(&pool->earlier, name);
	return name;
}

#endif
