// SPDX-License-Identifier: MIT
#include "check/contents/surfaces.h"

#include "check/objects/index.h"
#include "check/record/lookup.h"
#include "util/pool.h"

static struct lookup states; /* By surface. */

struct surface_state *surface_state_find(const struct observed *surface)
{
	return lookup_get_pointer(&states, POINTER_KEY(surface->object));
}

struct surface_state *surface_state_get(const struct observed *surface)
{
	struct surface_state *state = surface_state_find(surface);

	if (state || !index_find_object(surface->object))
		return state;
	state = pool_alloc(sizeof(*state));
	if (state &&
	    lookup_set(&states, POINTER_KEY(surface->object), (uintptr_t)state))
		return state;
	pool_free(state, sizeof(*state));
	return NULL;
}

void surface_state_forget(const struct observed *surface)
{
	pool_free(surface_state_find(surface), sizeof(struct surface_state));
	lookup_remove(&states, POINTER_KEY(surface->object));
}

void surface_state_forget_all(void)
{
	struct surface_state *state;
	size_t cursor = 0;

	while ((state = lookup_next_pointer(&states, &cursor)))
		pool_free(state, sizeof(*state));
	lookup_clear(&states);
}
