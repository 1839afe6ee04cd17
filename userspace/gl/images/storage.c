// SPDX-License-Identifier: MIT
#include "gl/images/storage.h"

#include <errno.h>

#include "gl/buffers/bind.h"
#include "gl/buffers/shortage.h"
#include "gl/objects/bindings.h"
#include "gl/objects/naming.h"
#include "renderer/images/trial.h"

static enum kind kind_of_call(const struct image_call *call)
{
	return call->form == IMAGE_RENDERBUFFER ? KIND_RENDERBUFFER :
						  KIND_TEXTURE;
}

static struct object *find_renderbuffer(struct context *ctx,
					const struct image_call *call)
{
	if (call->way == IMAGE_BOUND)
		return call->target == GL_RENDERBUFFER ?
			       bound_object(ctx, POINT_RENDERBUFFER) :
			       NULL;
	/* This makes the object, if the command would. */
	mesa_image_parameter(call, GL_RENDERBUFFER_WIDTH);
	return object_discover(ctx, KIND_RENDERBUFFER, call->name);
}

struct object *storage_object(struct context *ctx, struct image_call *call)
{
	GLenum target = whole_target(call->target);
	struct object *texture;

	if (call->form == IMAGE_RENDERBUFFER)
		return find_renderbuffer(ctx, call);
	if (call->way == IMAGE_BOUND)
		return texture_bound(ctx, mesa_active_unit(), target);
	if (call->way == IMAGE_ON_UNIT)
		return texture_bound(ctx, call->texunit - GL_TEXTURE0, target);
	if (call->way == IMAGE_NAMED_EXT) {
		if (!call->name)
			return texture_zero(ctx, target);
		if (texture_target_index(target) == TEXTURE_TARGET_COUNT)
			return NULL;
		mesa_image_parameter(call, GL_TEXTURE_BASE_LEVEL);
	}

	texture = object_discover(ctx, KIND_TEXTURE, call->name);
	if (texture && call->way == IMAGE_NAMED)
		call->target = texture_target(ctx, texture);
	return texture && texture_target(ctx, texture) ==
				       whole_target(call->target) ?
		       texture :
		       NULL;
}

struct layout *storage_layout(struct object *object, GLenum target)
{
	struct layout *layout = object->details;

	target = object->kind == KIND_TEXTURE ? whole_target(target) :
						GL_RENDERBUFFER;
	if (!layout && (layout = malloc(layout_size(target)))) {
		layout_init(layout, target);
		object->details = layout;
	}
	return layout;
}

static bool defines_a_level(const struct image_call *call)
{
	return call->form != IMAGE_MIPMAPS && call->form != IMAGE_UPDATE;
}

static void learn_mipmaps(const struct context *ctx, struct change *change)
{
	const struct image_call *call = &change->call;
	bool automatic = call->form <= IMAGE_COPIED_LEVEL ||
			 call->form == IMAGE_UPDATE;

	if (automatic ? ctx->core || !mesa_image_parameter(call,
							   GL_GENERATE_MIPMAP) :
			call->form != IMAGE_MIPMAPS)
		return;
	change->base_level = mesa_image_parameter(call, GL_TEXTURE_BASE_LEVEL);
	mesa_take_error();
	change->last_level = mesa_image_parameter(call, GL_TEXTURE_MAX_LEVEL);
	/* OpenGL ES 1 has no last level. */
	if (mesa_take_error())
		change->last_level = MAX_LEVELS;
	change->makes_mipmaps = !automatic || call->level == change->base_level;
}

/*
 * Finds the object and completes the change. False if the command gives nothing
 * storage, as when Mesa is sure to refuse it.
 */
static bool plan(struct context *ctx, struct change *change,
		 struct object **object, uint64_t *size)
{
	struct image_call *call = &change->call;
	const struct layout *layout;
	struct layout after;

	if (!is_selected(kind_of_call(call)) || !change_is_plausible(call))
		return false;
	*object = storage_object(ctx, call);
	if (!*object)
		return false;
	learn_mipmaps(ctx, change);
	if (!defines_a_level(call) && !change->makes_mipmaps)
		return false;
	call->samples = mesa_likely_samples(call->samples);
	change->measured = format_recall(ctx->formats, call, &change->block);
	if (!change->measured)
		change->block = format_estimate(call, ctx->es);

	layout = (*object)->details;
	if (layout)
		layout_copy(&after, layout);
	else
		layout_init(&after, whole_target(call->target));
	if (after.immutable)
		return false;
	layout_apply(&after, change);
	*size = layout_bytes(&after);
	return defines_a_level(call) ||
	       *size != (layout ? layout_bytes(layout) : 0);
}

static bool has_fault(struct context *ctx, const struct storage *storage)
{
	const struct image_call *call = &storage->change.call;
	struct level level = change_level(&storage->change);
	bool immutable = call->form == IMAGE_IMMUTABLE ||
			 call->form == IMAGE_IMMUTABLE_MULTISAMPLE;

	if (immutable && !storage->object->name)
		return true;
	if (call->form == IMAGE_COMPRESSED_LEVEL &&
	    level_bytes(&level) != (uint64_t)call->image_size)
		return true;
	/* The trial must not find a pixel buffer that is bound no more. */
	error_unmute(ctx);
	binding_sync(ctx, TARGET_UNPACK);
	error_mute(ctx);
	return mesa_finds_fault(call);
}

static int reserve(struct context *ctx, const struct image *image,
		   uint64_t size, struct reservation *reservation)
{
	uint64_t more = size - MIN(size, image_size(image));
	int error = image_reserve(image, size, reservation);

	for (int step = 0; error == -ENOSPC && shortage_wait(ctx, more, &step);)
		error = image_reserve(image, size, reservation);
	return error;
}

static void report(struct context *ctx, struct observed image, uint64_t size,
		   int error)
{
	observe_failure(&image, size, error);
	error_unmute(ctx);
	shortage_report(ctx, size, error);
	error_mute(ctx);
}

static bool is_chosen_to_fail(const struct object *object, uint64_t size)
{
	struct observed observed = observed_object(object);

	return observer && size && !observer->may_allocate(&observed, size);
}

bool storage_begin(struct context *ctx, struct storage *storage)
{
	const struct image *resized;
	struct object *object;
	uint64_t size;
	int error;

	if (!plan(ctx, &storage->change, &object, &size))
		return true;
	/* A wait for VRAM, and Mesa's work, are done without the lock. */
	object->refs++;
	storage->object = object;
	resized = image_if_unshared(object->image);

	if (!storage_layout(object, storage->change.call.target))
		error = -ENOMEM;
	else if (is_chosen_to_fail(object, size))
		error = -ECANCELED;
	else
		error = reserve(ctx, resized, size, &storage->reservation);
	/* A call that is invalid anyway keeps its own error. */
	if (!error || (error != -ENOMEM && has_fault(ctx, storage) &&
		       !image_reserve(resized, 0, &storage->reservation)))
		return true;
	report(ctx, observed_object(object),
	       size - MIN(size, image_size(resized)), error);
	object_unref(object);
	return false;
}

void storage_end(struct context *ctx, struct storage *storage)
{
	struct change *change = &storage->change;
	struct image_call *call = &change->call;
	struct object *object = storage->object;

	if (!object)
		return;
	if (ctx->follow.succeeded) {
		if (defines_a_level(call) && !change->measured) {
			change->block = format_measure(call, ctx->es);
			format_remember(&ctx->formats, call, change->block);
		}
		if (call->samples)
			call->samples =
				call->form == IMAGE_RENDERBUFFER ?
					mesa_image_parameter(
						call, GL_RENDERBUFFER_SAMPLES) :
					mesa_level_parameter(
						call, GL_TEXTURE_SAMPLES);
		layout_apply(object->details, change);
		object->shape = layout_shape(object->details);
		object_commit_store(object, layout_bytes(object->details),
				    &storage->reservation);
	}
	image_cancel(&storage->reservation);
	object_unref(object);
}

uint64_t storage_growth(struct context *ctx, const struct image_call *call)
{
	struct change change = { .call = *call };
	struct object *object;
	uint64_t size;

	if (!plan(ctx, &change, &object, &size))
		return 0;
	return size - MIN(size, image_size(image_if_unshared(object->image)));
}

bool storage_reserve_for_list(struct context *ctx, uint64_t size,
			      struct reservation *reservation)
{
	struct observed any = observed_in(&ctx->group->scope, KIND_TEXTURE, 0);
	int error = observer && !observer->may_allocate(&any, size) ?
			    -ECANCELED :
			    reserve(ctx, NULL, size, reservation);

	if (error)
		report(ctx, any, size, error);
	return !error;
}

void storage_read_back(struct context *ctx, struct object *texture)
{
	struct image_call call = { .way = IMAGE_NAMED_EXT,
				   .name = texture->name,
				   .target = texture_target(ctx, texture) };
	struct layout *layout = storage_layout(texture, call.target);
	struct reservation nothing;
	uint64_t before;

	/* No command that a list can record gives these storage. */
	if (!layout || layout->immutable || layout->samples ||
	    call.target == GL_TEXTURE_BUFFER)
		return;
	before = layout_bytes(layout);
	layout_measure(layout, &call, false);
	texture->shape = layout_shape(layout);
	if (layout_bytes(layout) != before &&
	    !image_reserve(image_if_unshared(texture->image), 0, &nothing))
		object_commit_store(texture, layout_bytes(layout), &nothing);
}
