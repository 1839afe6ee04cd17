// SPDX-License-Identifier: MIT
#include "gl/holders/texture.h"

#include "gl/buffers/buffer.h"
#include "gl/buffers/use.h"
#include "gl/objects/bindings.h"
#include "gl/objects/deletion.h"
#include "gl/objects/naming.h"
#include "renderer/bindings.h"
#include "renderer/identity.h"

void textures_init(struct context *ctx)
{
	ctx->texture_unit_count =
		mesa_integer(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS);
	ctx->image_unit_count = mesa_integer(GL_MAX_IMAGE_UNITS);
}

static uintptr_t sampler_place(GLuint unit)
{
	return binding_place(POINT_TEXTURE, unit, TEXTURE_TARGET_BUFFER);
}

static uintptr_t image_place(GLuint unit)
{
	return binding_place(POINT_IMAGE, unit, 0);
}

static bool bind_at(struct context *ctx, uintptr_t place,
		    struct object *texture)
{
	if (table_get(&ctx->bindings, place) == texture)
		return true;
	ctx->stale |= NEED_SHADERS;
	return hold_set(&ctx->bindings, place, texture) || error_no_memory(ctx);
}

/* @texture is NULL if there was no memory for it, and this raises the error. */
static struct object *as_buffer_texture(struct context *ctx,
					struct object *texture)
{
	ctx->group->has_buffer_textures = true;
	if (texture)
		texture->target = GL_TEXTURE_BUFFER;
	else
		error_no_memory(ctx);
	return texture;
}

/* The record of a buffer texture that Mesa has. NULL, with an error, without memory. */
static struct object *texture_named(struct context *ctx, GLuint name)
{
	return as_buffer_texture(
		ctx, name ? object_discover(ctx, KIND_TEXTURE, name) :
			    texture_zero(ctx, GL_TEXTURE_BUFFER));
}

void textures_created(struct context *ctx, GLsizei n, const GLuint *names)
{
	for (GLsizei i = 0; names && i < n; i++)
		if (!as_buffer_texture(ctx, object_generated(ctx, KIND_TEXTURE,
							     names[i])))
			return;
}

/*
 * Whether @name could mean either of two buffer textures: the one in this place,
 * which another context has deleted, or a new one that has been given its name.
 */
static bool is_in_doubt(const struct context *ctx, uintptr_t place, GLuint name)
{
	const struct object *old = table_get(&ctx->bindings, place);

	return is_buffer_texture(old) && old->deleted && old->name == name;
}

static GLuint bound_name(struct context *ctx, GLenum query, GLuint unit)
{
	GLuint name;

	error_mute(ctx);
	name = mesa_indexed_integer(query, unit);
	error_unmute(ctx);
	return name;
}

/* OpenGL ES has no lists or attribute stack, so there the caller is a bind. */
static bool sampler_was_rebound(struct context *ctx, GLuint unit, GLuint name)
{
	bool rebound;

	if (ctx->es)
		return true;
	error_mute(ctx);
	rebound = mesa_unit_has_buffer_texture(unit, name);
	error_unmute(ctx);
	return rebound;
}

static bool sampler_sync(struct context *ctx, GLuint unit)
{
	GLuint name = bound_name(ctx, GL_TEXTURE_BINDING_BUFFER, unit);
	struct object *texture = NULL;

	if (is_in_doubt(ctx, sampler_place(unit), name) &&
	    !sampler_was_rebound(ctx, unit, name))
		return true;
	/* Mesa may give the name of a deleted texture that we never saw bound. */
	if (name && mesa_has_object(KIND_TEXTURE, name) &&
	    !(texture = texture_named(ctx, name)))
		return false;
	return bind_at(ctx, sampler_place(unit), texture);
}

void textures_sync_samplers(struct context *ctx, GLuint first, GLsizei count)
{
	ctx->group->has_buffer_textures = true;
	for (GLuint unit = first;
	     unit < ctx->texture_unit_count && (int64_t)(unit - first) < count;
	     unit++)
		sampler_sync(ctx, unit);
}

void textures_sync_all(struct context *ctx)
{
	textures_sync_samplers(ctx, 0, INT32_MAX);
}

/* An image unit takes any texture. The others are left to gl/objects. */
void texture_bound_as_image(struct context *ctx, GLuint unit, GLuint name)
{
	struct object *texture = object_find(ctx, KIND_TEXTURE, name);

	if (unit >= ctx->image_unit_count)
		return;
	if (is_buffer_texture(texture))
		bind_at(ctx, image_place(unit), texture);
	else if (is_buffer_texture(
			 table_get(&ctx->bindings, image_place(unit))))
		bind_at(ctx, image_place(unit), NULL);
}

void textures_bound_as_images(struct context *ctx, GLuint first, GLsizei count,
			      const GLuint *names, bool all_bound)
{
	/* Mesa binds none if the units run past the last. */
	if (count < 0 || (uint64_t)first + count > ctx->image_unit_count)
		return;
	for (GLsizei i = 0; i < count; i++) {
		GLuint name = names ? names[i] : 0;
		bool bound = all_bound;

		/* Mesa has kept the deleted texture, and must be made to let go. */
		if (is_in_doubt(ctx, image_place(first + i), name)) {
			if (!mesa_has_object(KIND_TEXTURE, name))
				continue;
			mesa_bind_image(first + i, 0);
			texture_bound_as_image(ctx, first + i, 0);
			bound = false;
		}
		if (!bound) {
			error_mute(ctx);
			mesa_bind_image(first + i, name);
			bound = error_unmute(ctx);
		}
		if (bound)
			texture_bound_as_image(ctx, first + i, name);
	}
}

/* NULL, with an error, without memory for texture 0's record. */
static struct object *texture_on(struct context *ctx, GLuint unit)
{
	return table_get(&ctx->bindings, sampler_place(unit)) ?:
		       texture_named(ctx, 0);
}

bool texture_prepare_unit(struct context *ctx, GLuint unit)
{
	ctx->group->has_buffer_textures = true;
	return unit >= ctx->texture_unit_count ||
	       table_get(&ctx->bindings, sampler_place(unit)) ||
	       (sampler_sync(ctx, unit) && texture_on(ctx, unit));
}

static void attach(struct context *ctx, struct object *texture,
		   struct buffer *buffer)
{
	if (!texture)
		return;
	buffer_assign(ctx->group, &texture->buffer, buffer);
	context_note_move(ctx);
}

void texture_attach_on_unit(struct context *ctx, GLuint unit,
			    struct buffer *buffer)
{
	if (unit < ctx->texture_unit_count)
		attach(ctx, texture_on(ctx, unit), buffer);
}

void texture_attach_named(struct context *ctx, GLuint name,
			  struct buffer *buffer)
{
	attach(ctx, texture_named(ctx, name), buffer);
}

/* While textures are followed, their records were deleted before the command. */
void textures_deleted(struct context *ctx, GLsizei n, const GLuint *names)
{
	for (GLsizei i = 0; names && i < n; i++) {
		struct object *texture =
			object_find(ctx, KIND_TEXTURE, names[i]);

		if (texture)
			object_delete_in(ctx, texture);
	}
}

bool textures_record_uses(struct context *ctx)
{
	const struct object *zero;

	if (!textures_tracked(ctx))
		return true;
	table_for_each(entry, &ctx->bindings) {
		const struct object *object = entry->value;

		if (!use_record(ctx, object->buffer,
				place_point(entry->name) == POINT_IMAGE))
			return false;
	}
	zero = texture_zero_if_recorded(ctx, TEXTURE_TARGET_BUFFER);
	return !zero || use_record(ctx, zero->buffer, false);
}

void textures_record_all_uses(struct context *ctx)
{
	table_for_each(entry, names_of_kind(ctx, KIND_TEXTURE)) {
		const struct object *texture = entry->value;

		use_record(ctx, texture->buffer, false);
	}
}
