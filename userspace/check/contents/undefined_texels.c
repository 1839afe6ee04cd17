// SPDX-License-Identifier: MIT
#include "check/contents/undefined_texels.h"

#include "check/objects/index.h"
#include "check/record/findings.h"
#include "util/list.h"
#include "util/pool.h"

/* A store that has an undefined texel. */
struct patchwork {
	const void *store;
	/* An object that keeps the store, and so its address, from being reused. */
	const void *keeper;
	struct list link;
	unsigned int aspects; /* Of all the patches. */
	uint32_t count, capacity;
	struct patch *patches; /* They do not overlap. */
	/* The last texels to be defined, which spare most draws a search. */
	struct texels defined;
};

static struct lookup by_store, by_keeper;
static struct list of_objects = LIST_INIT(of_objects);
static struct list of_surfaces = LIST_INIT(of_surfaces);

static struct patchwork *find(const void *store)
{
	if (!by_store.count)
		return NULL;
	return lookup_get_pointer(&by_store, POINTER_KEY(store));
}

static void destroy(struct patchwork *work)
{
	lookup_remove(&by_store, POINTER_KEY(work->store));
	lookup_remove(&by_keeper, POINTER_KEY(work->keeper));
	list_remove(&work->link);
	pool_free(work->patches, work->capacity * sizeof(*work->patches));
	pool_free(work, sizeof(*work));
}

static void give_up(struct patchwork *work)
{
	findings_note(TOO_MANY_PARTS);
	destroy(work);
}

static struct patchwork *create(const struct observed *image)
{
	struct patchwork *work;

	/* With no record, its end is not seen. */
	if (!image->store || !index_find_object(image->object))
		return NULL;
	work = pool_alloc(sizeof(*work));
	if (!work)
		return NULL;
	work->store = image->store;
	work->keeper = image->object;
	list_add(&work->link,
		 image->kind == KIND_SURFACE ? &of_surfaces : &of_objects);
	if (lookup_set(&by_store, POINTER_KEY(work->store), (uintptr_t)work) &&
	    lookup_set(&by_keeper, POINTER_KEY(work->keeper), (uintptr_t)work))
		return work;
	destroy(work);
	return NULL;
}

static bool append(struct patchwork *work, const struct patch *patch)
{
	if (work->count == work->capacity) {
		uint32_t capacity = MAX(2 * work->capacity, 1);
		struct patch *patches =
			capacity > MOST_PATCHES ?
				NULL :
				pool_grow(work->patches,
					  work->capacity * sizeof(*patches),
					  capacity * sizeof(*patches));

		if (!patches)
			return false;
		work->patches = patches;
		work->capacity = capacity;
	}
	work->patches[work->count++] = *patch;
	return true;
}

/* Appends what is left of @patch without @hole, which lies within it. */
static bool append_around(struct patchwork *work, struct patch patch,
			  const struct texels *hole)
{
	struct patch piece = patch;
	bool fits = true;

	piece.texels.aspects &= ~hole->aspects;
	if (piece.texels.aspects)
		fits = append(work, &piece);
	patch.texels.aspects = hole->aspects;
	/* Whole layers and rows go first, as those are how images are filled. */
	for (int axis = DIMENSIONS - 1; axis >= 0; axis--) {
		piece = patch;
		piece.texels.end[axis] = hole->start[axis];
		if (piece.texels.start[axis] < piece.texels.end[axis])
			fits &= append(work, &piece);
		piece = patch;
		piece.texels.start[axis] = hole->end[axis];
		if (piece.texels.start[axis] < piece.texels.end[axis])
			fits &= append(work, &piece);
		patch.texels.start[axis] = hole->start[axis];
		patch.texels.end[axis] = hole->end[axis];
	}
	return fits;
}

static bool cut_out(struct patchwork *work, const struct texels *texels)
{
	/* Going down, no piece that is appended is met again. */
	for (uint32_t i = work->count; i--;) {
		struct texels hole;
		struct patch patch;

		if (!texels_meet(&work->patches[i].texels, texels, &hole))
			continue;
		patch = work->patches[i];
		work->patches[i] = work->patches[--work->count];
		if (!append_around(work, patch, &hole))
			return false;
	}
	work->aspects = 0;
	for (uint32_t i = 0; i < work->count; i++)
		work->aspects |= work->patches[i].texels.aspects;
	return true;
}

bool undefined_texels_exist(void)
{
	return by_store.count;
}

unsigned int undefined_texels_aspects(const struct observed *image)
{
	const struct patchwork *work = find(image->store);

	return work ? work->aspects : 0;
}

size_t undefined_texels_within(const struct texels *texels,
			       struct patch *patches, size_t room)
{
	const struct patchwork *work = find(texels->store);
	size_t count = 0;

	for (uint32_t i = 0; work && i < work->count && count < room; i++)
		if (texels_meet(&work->patches[i].texels, texels,
				&patches[count].texels))
			patches[count++].cause = work->patches[i].cause;
	return count;
}

static uint64_t weight(const struct texels *texels)
{
	return (uint64_t)texels_volume(texels) *
	       __builtin_popcount(texels->aspects);
}

bool undefined_texels_cover(const struct texels *texels, union cause *cause)
{
	const struct patchwork *work = find(texels->store);
	struct texels common;
	uint64_t found = 0;

	if (!work || texels_meet(&work->defined, texels, &common))
		return false;
	for (uint32_t i = 0; i < work->count; i++) {
		if (!texels_meet(&work->patches[i].texels, texels, &common))
			continue;
		found += weight(&common);
		*cause = work->patches[i].cause;
	}
	return found && found == weight(texels);
}

void undefined_texels_add(const struct observed *image,
			  const struct texels *texels, union cause cause)
{
	struct patchwork *work;

	if (!weight(texels))
		return;
	work = find(image->store) ?: create(image);
	if (!work)
		return;
	work->defined.aspects = 0;
	if (cut_out(work, texels) &&
	    append(work, &(struct patch){ *texels, cause }))
		work->aspects |= texels->aspects;
	else
		give_up(work);
}

void undefined_texels_remove(const struct texels *texels)
{
	struct patchwork *work = find(texels->store);

	if (!work || (work->defined.level == texels->level &&
		      !(texels->aspects & ~work->defined.aspects) &&
		      texels_contain(&work->defined, texels)))
		return;
	work->defined = *texels;
	if (!cut_out(work, texels))
		give_up(work);
	else if (!work->count)
		destroy(work);
}

void undefined_texels_note_store(const struct observed *image,
				 const void *store)
{
	struct patchwork *work =
		lookup_get_pointer(&by_keeper, POINTER_KEY(image->object));

	if (work && work->store != store)
		destroy(work);
}

void undefined_texels_forget(const struct observed *image)
{
	struct patchwork *work = find(image->store);

	if (work)
		destroy(work);
}

static void destroy_all(struct list *list)
{
	while (!list_empty(list))
		destroy(container_of(list->next, struct patchwork, link));
}

void undefined_texels_forget_objects(void)
{
	destroy_all(&of_objects);
}

void undefined_texels_forget_surfaces(void)
{
	destroy_all(&of_surfaces);
}
