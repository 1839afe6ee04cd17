// SPDX-License-Identifier: MIT
/* Uses of contents that check/contents knows to be undefined. */
#include <GL/gl.h>
#include <inttypes.h>

#include "check/contents/contents.h"
#include "check/contents/regions.h"
#include "check/contents/surfaces.h"
#include "check/contents/undefined_bytes.h"
#include "check/contents/undefined_texels.h"
#include "check/draws/draws.h"
#include "check/draws/phrases.h"
#include "check/draws/reach.h"
#include "check/draws/undefined_reads.h"
#include "check/draws/warn.h"
#include "check/stack/stack.h"

static const char *what_happened(union cause cause)
{
	static const char *const texts[][2] = {
		[REASON_ALLOCATED] = { "never written",
				       "copied from contents that were never written" },
		[REASON_INVALIDATED] = { "invalidated",
					 "copied from contents that were invalidated" },
		[REASON_SWAPPED] = { "left undefined by a swap",
				     "copied from contents that a swap left undefined" },
	};

	return texts[cause.reason][cause.copied];
}

static struct warning warning_of(const struct operation *operation,
				 const struct observed *subject,
				 enum access_route route, int slot,
				 union cause cause)
{
	return (struct warning){
		.kind = FINDING_UNDEFINED,
		.operation = operation,
		.subject = subject,
		.topic = (uint64_t)route << 32 | (uint32_t)slot,
		.undefined_at = cause.stack,
	};
}

static bool check_buffer(const struct operation *operation,
			 const struct buffer_access *access)
{
	const struct range_map *map = undefined_bytes_of(&access->buffer);
	struct warning warning;
	struct range found;
	union cause cause;

	if (!map || !undefined_read(operation, access, map, &found))
		return true;
	cause.word = found.value;
	warning = warning_of(operation, &access->buffer, access->route,
			     access->slot, cause);
	draws_warn(&warning,
		   "%s: %s reads bytes %" PRIu64 " to %" PRIu64
		   " of buffer %" PRIu64 ", which were %s",
		   operation->command, phrase_for_access(access).text,
		   found.start, found.end - 1, access->buffer.name,
		   what_happened(cause));
	return false;
}

static bool steers_draw(const struct buffer_access *access)
{
	return access->route == ROUTE_INDICES ||
	       access->route == ROUTE_INDIRECT ||
	       access->route == ROUTE_DRAW_COUNT;
}

/* False if it is not known what else the operation reads. */
static bool check_buffers(const struct operation *operation)
{
	/* Each of those that steer comes before all that depends on it. */
	for (size_t i = 0; i < operation->buffer_count; i++) {
		const struct buffer_access *access = &operation->buffers[i];

		if (!check_buffer(operation, access) && steers_draw(access))
			return false;
	}
	return true;
}

static struct phrase phrase_for_image(const struct image_access *access)
{
	const struct observed *image = &access->image;

	if (image->kind != KIND_SURFACE)
		return phrase("%s %" PRIu64, kinds[image->kind].noun,
			      image->name);
	if (access->aspects == ASPECT_COLOR)
		return phrase("the back buffer");
	return phrase("the surface's %s buffer",
		      access->aspects == ASPECT_DEPTH ? "depth" : "stencil");
}

/*
 * For a use that may reach any part, so that a single defined texel excuses it.
 * @at is 0 for the present call.
 */
static void warn_of_all(const struct operation *operation,
			const struct image_access *access, const char *user,
			union cause cause, ledger_ref at)
{
	struct warning warning = warning_of(operation, &access->image,
					    access->route, access->slot, cause);

	warning.at = at;
	draws_warn(&warning, "%s: %s reads %s, whose contents were %s",
		   operation->command, user, phrase_for_image(access).text,
		   what_happened(cause));
}

/* What is bound only so that a sampler has something. */
static bool is_placeholder(const struct image_access *access)
{
	return access->may_go_unread ||
	       (access->extent.width == 1 && access->extent.height == 1);
}

/* The shader may write through one name what it then reads through another. */
static bool is_written_otherwise(const struct operation *operation,
				 const struct image_access *access)
{
	for (size_t i = 0; i < operation->image_count; i++) {
		const struct image_access *other = &operation->images[i];

		if (other->may_go_unread && other->flags & ACCESS_WRITE &&
		    other->image.store == access->image.store)
			return true;
	}
	return false;
}

static void check_sampled(const struct operation *operation,
			  const struct image_access *access)
{
	union cause cause;

	if (!is_placeholder(access) &&
	    region_is_undefined(access, region_aspects(access), &cause) &&
	    !is_written_otherwise(operation, access))
		warn_of_all(operation, access,
			    phrase_for_image_access(access).text, cause, 0);
}

/* Blending does not apply to these. */
static bool holds_integers(GLenum format)
{
	return (format >= GL_R8I && format <= GL_RG32UI) ||
	       (format >= GL_RGBA32UI && format <= GL_LUMINANCE_ALPHA8I_EXT) ||
	       format == GL_RGB10_A2UI;
}

static bool may_blend_in_vain(const struct operation *operation,
			      const struct image_access *access)
{
	/* A frame in 2D often begins with an opaque background, and no clear. */
	if (access->image.kind == KIND_SURFACE)
		return access->aspects == ASPECT_COLOR &&
		       operation->opaque_hides;
	return holds_integers(access->format);
}

/* Programs draw to a surface only to load or compile, and never show the result. */
static void hold_back_blend(const struct operation *operation,
			    const struct image_access *access,
			    union cause cause)
{
	struct surface_state *state = surface_state_get(&access->image);

	if (state && !state->blend.command)
		state->blend = (struct blend){ operation->command,
					       stack_of_call(), cause };
}

/* Reports that blend when the colours are read, unless a clear comes first. */
static void judge_pending_blend(const struct operation *operation,
				const struct image_access *access)
{
	struct surface_state *state =
		access->image.kind == KIND_SURFACE &&
				access->aspects == ASPECT_COLOR ?
			surface_state_find(&access->image) :
			NULL;

	if (!state || !state->blend.command)
		return;
	if (access->flags == ACCESS_READ)
		warn_of_all(&(struct operation){ .command =
							 state->blend.command },
			    access, "blending", state->blend.cause,
			    state->blend.at);
	else if (operation->type != OPERATION_CLEAR ||
		 access->box.width != access->extent.width)
		return;
	state->blend.command = NULL;
}

static void check_tested(const struct operation *operation,
			 const struct image_access *access)
{
	struct texels texels = region_drawn(operation, access);
	union cause cause;

	if (!undefined_texels_cover(&texels, &cause) ||
	    may_blend_in_vain(operation, access))
		return;
	if (access->aspects == ASPECT_DEPTH)
		warn_of_all(operation, access, "the depth test", cause, 0);
	else if (access->aspects == ASPECT_STENCIL)
		warn_of_all(operation, access, "the stencil test", cause, 0);
	else if (access->image.kind == KIND_SURFACE)
		hold_back_blend(operation, access, cause);
	else
		warn_of_all(operation, access, "blending", cause, 0);
}

/*
 * glGetTexImage() has to take the unused parts of an atlas too, and a window may
 * be smaller than what is known of it.
 */
static bool takes_what_is_there(const struct image_access *access)
{
	if (access->image.kind == KIND_SURFACE)
		return access->box.width == INT32_MAX;
	return access->route == ROUTE_DIRECT &&
	       access->box.width == access->extent.width &&
	       access->box.height == access->extent.height;
}

static void check_shown(const struct operation *operation,
			const struct image_access *access)
{
	const char *verb = operation->type == OPERATION_PRESENT ? "presents" :
								  "reads";
	struct texels texels = region_of_level(access, 0);
	const int64_t *start, *end;
	struct warning warning;
	struct patch patch;
	bool whole = undefined_texels_cover(&texels, &patch.cause);

	if (!whole && (takes_what_is_there(access) ||
		       !undefined_texels_within(&texels, &patch, 1)))
		return;
	/* Libraries swap a new window before anyone draws, to have it appear. */
	if (whole && operation->type == OPERATION_PRESENT &&
	    patch.cause.reason == REASON_ALLOCATED)
		return;
	warning = warning_of(operation, &access->image, access->route,
			     access->slot, patch.cause);
	if (whole) {
		draws_warn(&warning, "%s %s pixels of %s that were %s",
			   operation->command, verb,
			   phrase_for_image(access).text,
			   what_happened(patch.cause));
		return;
	}
	start = patch.texels.start;
	end = patch.texels.end;
	draws_warn(&warning,
		   "%s %s pixels of %s that were %s, such as the %" PRId64
		   " by %" PRId64 " at (%" PRId64 ", %" PRId64 ")",
		   operation->command, verb, phrase_for_image(access).text,
		   what_happened(patch.cause), end[0] - start[0],
		   end[1] - start[1], start[0], start[1]);
}

static void check_image(const struct operation *operation,
			const struct image_access *access)
{
	if (!(undefined_texels_aspects(&access->image) &
	      region_aspects(access)) ||
	    access->is_exported || region_is_in_front(access))
		return;
	if (operation->type == OPERATION_READ_BACK ||
	    operation->type == OPERATION_PRESENT)
		check_shown(operation, access);
	else if (reach_is_empty(operation))
		return;
	else if (access->route == ROUTE_ATTACHMENT)
		check_tested(operation, access);
	else
		check_sampled(operation, access);
}

static void check_images(const struct operation *operation)
{
	for (size_t i = 0; i < operation->image_count; i++)
		if (operation->images[i].flags & ACCESS_READ)
			check_image(operation, &operation->images[i]);
}

void check_undefined(const struct operation *operation)
{
	if (operation->type == OPERATION_DRAW && !undefined_bytes_exist() &&
	    !undefined_texels_exist())
		return;
	for (size_t i = 0;
	     operation->type != OPERATION_DRAW && i < operation->image_count;
	     i++)
		judge_pending_blend(operation, &operation->images[i]);
	/* Copies carry the state along. A list's draw may never be called. */
	if (operation->type != OPERATION_COPY && !operation->compiled &&
	    !(operation->omissions & OMITS_ANYTHING) &&
	    check_buffers(operation))
		check_images(operation);
	contents_note_operation(operation);
}
