// SPDX-License-Identifier: MIT
#include "check/contents/contents.h"

#include <GL/gl.h>

#include "check/contents/regions.h"
#include "check/contents/surfaces.h"
#include "check/contents/undefined_bytes.h"
#include "check/contents/undefined_texels.h"
#include "check/objects/index.h"
#include "check/objects/versions.h"
#include "check/record/findings.h"
#include "check/stack/stack.h"

#define CHANGES (ACCESS_WRITE | ACCESS_DISCARD)

/*
 * New storage for an image is described before Mesa has agreed to it, and before
 * it has a store. It waits here for OBSERVED_RESIZED, which comes only on success.
 */
static _Thread_local struct {
	struct image_access access; /* With no object, nothing waits. */
	bool undefined;
	union cause cause; /* With no stack, it is the allocation's. */
} promised;

static union cause caused_here(enum reason reason)
{
	return (union cause){ .stack = stack_of_call(), .reason = reason };
}

/* Its stack has just been taken, and that is slow to do again. */
static union cause caused_by_allocation(const struct observed *observed)
{
	const struct ledger_object *object =
		index_find_object(observed->object);

	return (union cause){ .stack = object ? object->allocated : 0,
			      .reason = REASON_ALLOCATED };
}

static uint64_t end_of(uint64_t offset, uint64_t size)
{
	return offset + MIN(size, UINT64_MAX - offset);
}

/* The program can write through a map at any time. */
static void define_mapped(const struct buffer_access *access)
{
	if (access->map.access & GL_MAP_WRITE_BIT)
		undefined_bytes_remove(&access->buffer, access->map.offset,
				       access->map.offset + access->map.length);
}

static void change_buffer(const struct operation *operation,
			  const struct buffer_access *access)
{
	const struct buffer_access *source = operation->buffers;
	const struct observed *buffer = &access->buffer;
	uint64_t end = end_of(access->offset, access->size);

	if (!(access->flags & ACCESS_WRITE))
		undefined_bytes_add(buffer, access->offset, end,
				    operation->type == OPERATION_ALLOCATE ?
					    caused_by_allocation(buffer) :
					    caused_here(REASON_INVALIDATED));
	else if (operation->type == OPERATION_COPY && source != access &&
		 access->route == ROUTE_DIRECT)
		undefined_bytes_copy(&source->buffer, source->offset, buffer,
				     access->offset, access->size);
	else
		undefined_bytes_remove(buffer, access->offset, end);
	define_mapped(access);
}

static void define_levels(const struct image_access *access)
{
	for (uint32_t step = 0; step < access->level_count; step++) {
		struct texels texels = region_of_level(access, step);

		undefined_texels_remove(&texels);
	}
}

static void undefine_levels(const struct image_access *access,
			    unsigned int aspects, union cause cause)
{
	for (uint32_t step = 0; step < access->level_count; step++) {
		struct texels texels = region_of_level(access, step);

		texels.aspects = aspects;
		undefined_texels_add(&access->image, &texels, cause);
	}
}

/* The levels that are replaced may have had another size and other aspects. */
static void drop_old_levels(const struct image_access *access)
{
	for (uint32_t step = 0; step < access->level_count; step++) {
		struct texels old = region_of_level(access, step);

		old.aspects = ASPECTS_ALL;
		old.end[0] = old.end[1] = INT32_MAX;
		if (access->target != GL_TEXTURE_CUBE_MAP)
			old.end[2] = INT32_MAX;
		undefined_texels_remove(&old);
	}
}

/* Is the image uploaded from a buffer, and is none of that defined? */
static bool pixels_are_undefined(const struct operation *operation,
				 union cause *cause)
{
	const struct buffer_access *pixels = operation->buffers;
	const struct range_map *map =
		operation->buffer_count ? undefined_bytes_of(&pixels->buffer) :
					  NULL;
	uint64_t end;

	if (!map || !pixels->size)
		return false;
	end = end_of(pixels->offset, pixels->size);
	if (!range_map_covers(map, pixels->offset, end))
		return false;
	cause->word = range_map_first(map, pixels->offset, end)->value;
	return true;
}

/* What a copy reads for one aspect of @target, and the aspect that it has there. */
static const struct image_access *source_of(const struct operation *operation,
					    const struct image_access *target,
					    unsigned int *aspect)
{
	unsigned int wanted = region_has_aspects(target) ? *aspect :
							   target->aspects;

	for (const struct image_access *source = operation->images;
	     source < target; source++) {
		if (source->flags != ACCESS_READ || !(source->aspects & wanted))
			continue;
		*aspect = region_aspects(source);
		if (region_has_aspects(source))
			*aspect &= wanted;
		return source->is_exported || region_is_in_front(source) ?
			       NULL :
			       source;
	}
	return NULL;
}

/* Is all that goes to one aspect of @target undefined? */
static bool source_is_undefined(const struct operation *operation,
				const struct image_access *target,
				unsigned int aspect, union cause *cause)
{
	const struct image_access *source;

	if (operation->type == OPERATION_UPLOAD)
		return pixels_are_undefined(operation, cause);
	/* Only a blit says which pixels of a framebuffer it writes: one layer. */
	if (operation->type != OPERATION_COPY || operation->viewport.width ||
	    (target->route == ROUTE_ATTACHMENT && target->box.depth > 1))
		return false;
	source = source_of(operation, target, &aspect);
	return source && region_is_undefined(source, aspect, cause);
}

/* Finds the undefined texels that a copy moves, and gives them their new place. */
static size_t moved_patches(const struct operation *operation,
			    const struct image_access *target,
			    const struct texels *to, struct patch *patches)
{
	unsigned int aspect = to->aspects;
	const struct image_access *source =
		source_of(operation, target, &aspect);
	int64_t shift[DIMENSIONS];
	struct texels from;
	size_t count;

	if (!source || source->box.depth != target->box.depth ||
	    (target->route == ROUTE_ATTACHMENT && target->box.depth > 1) ||
	    texels_are_in_rows(source) || texels_are_in_rows(target))
		return 0;
	from = region_of_level(source, 0);
	from.aspects = aspect;
	shift[0] = operation->shift.x;
	shift[1] = operation->shift.y;
	shift[2] = to->start[2] - from.start[2];
	count = undefined_texels_within(&from, patches, MOST_PATCHES);
	for (size_t i = 0; i < count; i++) {
		struct texels moved = *to;

		for (int axis = 0; axis < DIMENSIONS; axis++) {
			moved.start[axis] =
				patches[i].texels.start[axis] + shift[axis];
			moved.end[axis] =
				patches[i].texels.end[axis] + shift[axis];
		}
		if (!texels_meet(&moved, to, &patches[i].texels))
			patches[i].texels = (struct texels){ 0 };
	}
	return count;
}

static void write_aspect(const struct operation *operation,
			 const struct image_access *target, unsigned int aspect)
{
	static struct patch patches[MOST_PATCHES];
	size_t count = 0;
	union cause cause;

	if (operation->shift.is_exact && target->level_count == 1) {
		struct texels to = region_of_level(target, 0);

		to.aspects = aspect;
		count = moved_patches(operation, target, &to, patches);
	}
	if (!count && source_is_undefined(operation, target, aspect, &cause)) {
		undefine_levels(target, aspect, cause_through_copy(cause));
		return;
	}
	for (uint32_t step = 0; step < target->level_count; step++) {
		struct texels to = region_of_level(target, step);

		to.aspects = aspect;
		undefined_texels_remove(&to);
	}
	for (size_t i = 0; i < count; i++)
		undefined_texels_add(&target->image, &patches[i].texels,
				     cause_through_copy(patches[i].cause));
}

/* A transfer: the target becomes as its source is. */
static void write_image(const struct operation *operation,
			const struct image_access *target)
{
	if (target->flags & ACCESS_UNSURE || region_is_in_front(target)) {
		define_levels(target);
		return;
	}
	for (unsigned int left = region_aspects(target); left; left &= left - 1)
		write_aspect(operation, target, left & -left);
}

static void promise(const struct operation *operation,
		    const struct image_access *access)
{
	bool undefined = true;

	promised.cause.word = 0;
	for (unsigned int left = region_aspects(access);
	     left && undefined && access->flags & ACCESS_WRITE;
	     left &= left - 1) {
		undefined = source_is_undefined(operation, access, left & -left,
						&promised.cause);
		promised.cause = cause_through_copy(promised.cause);
	}
	promised.access = *access;
	promised.undefined = undefined;
}

static void keep_promise(const struct observed *image)
{
	struct image_access *access = &promised.access;

	if (access->image.object != image->object)
		return;
	access->image = *image;
	drop_old_levels(access);
	if (promised.undefined)
		undefine_levels(access, region_aspects(access),
				promised.cause.stack ?
					promised.cause :
					caused_by_allocation(image));
	access->image.object = NULL;
}

static enum reason reason_of(const struct operation *operation)
{
	if (operation->type == OPERATION_ALLOCATE)
		return REASON_ALLOCATED;
	return operation->type == OPERATION_SWAP ? REASON_SWAPPED :
						   REASON_INVALIDATED;
}

static bool is_new_storage(const struct operation *operation,
			   const struct image_access *access)
{
	if (!(access->flags & ACCESS_DISCARD) ||
	    access->route != ROUTE_DIRECT ||
	    operation->type == OPERATION_INVALIDATE ||
	    access->image.kind == KIND_SURFACE)
		return false;
	/* Mipmaps come from the image itself, and often need no more memory. */
	return operation->type != OPERATION_COPY ||
	       operation->images->route != ROUTE_DIRECT;
}

static void draw_to(const struct operation *operation,
		    const struct image_access *access)
{
	struct texels texels;

	if (!(undefined_texels_aspects(&access->image) &
	      region_aspects(access)))
		return;
	texels = access->route == ROUTE_ATTACHMENT ?
			 region_drawn(operation, access) :
			 region_of_level(access, 0);
	undefined_texels_remove(&texels);
}

static void discard(const struct operation *operation,
		    const struct image_access *access)
{
	unsigned int aspects = region_aspects(access);
	union cause old;

	if (region_is_in_front(access))
		return;
	/* A window that has never been drawn to stays known as one. */
	if (operation->type == OPERATION_SWAP &&
	    region_is_undefined(access, ASPECT_COLOR, &old) &&
	    old.reason == REASON_ALLOCATED)
		aspects &= ~ASPECT_COLOR;
	undefine_levels(access, aspects, caused_here(reason_of(operation)));
}

static void change_image(const struct operation *operation,
			 const struct image_access *access)
{
	if (access->is_exported) {
		undefined_texels_forget(&access->image);
	} else if (is_new_storage(operation, access)) {
		promise(operation, access);
	} else if (!(access->flags & ACCESS_WRITE)) {
		discard(operation, access);
	} else if (operation->type == OPERATION_UPLOAD ||
		   operation->type == OPERATION_COPY) {
		if (access->flags & ACCESS_DISCARD)
			drop_old_levels(access);
		write_image(operation, access);
	} else {
		draw_to(operation, access);
	}
}

static void note_swap(const struct observed *surface)
{
	struct surface_state *state = surface_state_get(surface);

	if (state)
		state->was_swapped = true;
}

void contents_note_operation(const struct operation *operation)
{
	if (operation->compiled)
		return;
	if (operation->omissions & OMITS_BUFFER_WRITES) {
		undefined_bytes_forget_all();
		undefined_texels_forget_objects();
	}
	if (operation->omissions & OMITS_ANYTHING)
		undefined_texels_forget_surfaces();
	if (operation->type == OPERATION_SWAP)
		note_swap(&operation->images->image);
	if (operation->type != OPERATION_DRAW)
		promised.access.image.object = NULL;

	for (size_t i = 0; i < operation->image_count; i++)
		if (operation->images[i].flags & CHANGES)
			change_image(operation, &operation->images[i]);
	for (size_t i = 0; i < operation->buffer_count; i++)
		if (operation->buffers[i].flags & CHANGES &&
		    operation->buffers[i].buffer.object)
			change_buffer(operation, &operation->buffers[i]);
}

void contents_note_object(enum observed_event event,
			  const struct observed *object)
{
	if ((event != OBSERVED_RESIZED && event != OBSERVED_DESTROYED) ||
	    !object->object || !findings_wanted(FINDING_UNDEFINED))
		return;
	if (object->kind == KIND_BUFFER) {
		undefined_bytes_forget(object);
	} else if (event == OBSERVED_DESTROYED) {
		undefined_texels_note_store(object, NULL);
		surface_state_forget(object);
		if (promised.access.image.object == object->object)
			promised.access.image.object = NULL;
	} else {
		undefined_texels_note_store(object, object->store);
		keep_promise(object);
	}
}

void contents_note_map(const struct buffer_access *access)
{
	const struct observed *buffer = &access->buffer;

	if (!findings_wanted(FINDING_UNDEFINED))
		return;
	if (access->map.access & GL_MAP_INVALIDATE_BUFFER_BIT &&
	    access->map.length < buffer->size)
		undefined_bytes_add(buffer, 0, buffer->size,
				    caused_here(REASON_INVALIDATED));
	define_mapped(access);
}

void contents_forget(void)
{
	undefined_bytes_forget_all();
	undefined_texels_forget_objects();
	undefined_texels_forget_surfaces();
	surface_state_forget_all();
}
