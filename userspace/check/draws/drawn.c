// SPDX-License-Identifier: MIT
#include "check/draws/drawn.h"

#include "check/draws/reach.h"

/* One for each context, store, level and aspect. A free one has no context. */
static struct drawn {
	const void *context;
	struct texels texels;
	uint64_t shape; /* Of the last draw, if all have had one. */
} drawn[32];
static size_t next_to_evict;

/* Gives the union if that is a box, and otherwise the larger of the two. */
static struct texels merge(const struct texels *a, const struct texels *b)
{
	struct texels hull = *a, common = *a;

	for (int axis = 0; axis < DIMENSIONS; axis++) {
		hull.start[axis] = MIN(a->start[axis], b->start[axis]);
		hull.end[axis] = MAX(a->end[axis], b->end[axis]);
		common.start[axis] = MAX(a->start[axis], b->start[axis]);
		common.end[axis] = MIN(a->end[axis], b->end[axis]);
	}
	if (texels_volume(&hull) ==
	    texels_volume(a) + texels_volume(b) - texels_volume(&common))
		return hull;
	return texels_volume(a) > texels_volume(b) ? *a : *b;
}

static bool is_of(const struct drawn *entry, const void *context,
		  const struct texels *texels)
{
	return entry->context == context &&
	       entry->texels.store == texels->store &&
	       entry->texels.level == texels->level;
}

bool drawn_covers(const void *context, const struct texels *texels,
		  uint64_t shape)
{
	for (size_t i = 0; i < ARRAY_SIZE(drawn); i++)
		if (is_of(&drawn[i], context, texels) &&
		    drawn[i].texels.aspects & texels->aspects &&
		    (!shape || !drawn[i].shape || drawn[i].shape == shape) &&
		    texels_contain(&drawn[i].texels, texels))
			return true;
	return false;
}

static void add(const void *context, const struct texels *texels,
		uint64_t shape)
{
	struct drawn *vacant = NULL;

	for (size_t i = 0; i < ARRAY_SIZE(drawn); i++) {
		struct drawn *entry = &drawn[i];

		if (is_of(entry, context, texels) &&
		    entry->texels.aspects == texels->aspects) {
			if (!texels_contain(&entry->texels, texels))
				entry->texels = merge(&entry->texels, texels);
			if (entry->shape)
				entry->shape = shape;
			return;
		}
		if (!entry->context && !vacant)
			vacant = entry;
	}
	if (!vacant)
		vacant = &drawn[next_to_evict++ % ARRAY_SIZE(drawn)];
	*vacant = (struct drawn){ context, *texels, shape };
}

/* It is written in another way, or is a new image at an old one's address. */
static void remove_levels(const struct texels *texels, uint32_t level_count)
{
	for (size_t i = 0; i < ARRAY_SIZE(drawn); i++)
		if (drawn[i].texels.store == texels->store &&
		    drawn[i].texels.level - texels->level < level_count &&
		    drawn[i].texels.aspects & texels->aspects)
			drawn[i].context = NULL;
}

void drawn_note_operation(const struct operation *operation, uint64_t shape)
{
	if (operation->type == OPERATION_TEXTURE_BARRIER ||
	    operation->omissions & OMITS_LIST)
		for (size_t i = 0; i < ARRAY_SIZE(drawn); i++)
			if (drawn[i].context == operation->context)
				drawn[i].context = NULL;

	for (size_t i = 0; i < operation->image_count; i++) {
		const struct image_access *access = &operation->images[i];
		struct texels texels;

		if (!(access->flags & (ACCESS_WRITE | ACCESS_DISCARD)) ||
		    access->image.kind != KIND_TEXTURE)
			continue;
		if (operation->type != OPERATION_DRAW ||
		    access->route != ROUTE_ATTACHMENT) {
			texels = texels_of(access);
			remove_levels(&texels, access->level_count);
		} else if (!reach_is_empty(operation)) {
			texels = texels_in_view(operation, access);
			add(operation->context, &texels, shape);
		}
	}
}
