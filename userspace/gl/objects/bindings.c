// SPDX-License-Identifier: MIT
#include "gl/objects/bindings.h"

#include "gl/objects/naming.h"
#include "gl/objects/steps.h"
#include "renderer/identity.h"

/*
 * Mesa has @name in this place. If a deleted object of that name was there, it
 * still is, unless the command is known to have @rebound the name.
 */
static void settle(struct context *ctx, uintptr_t place, enum kind kind,
		   GLuint name, bool rebound)
{
	struct table *bindings = &ctx->watch->bindings;
	const struct object *old = table_get(bindings, place);

	if (old && old->name == name && !rebound)
		return;
	hold_set(bindings, place,
		 object_find(ctx, kind, name) ?
			 object_discover(ctx, kind, name) :
			 NULL);
}

static void reach(struct context *ctx, GLuint unit, uint32_t more_targets)
{
	struct shared_watch *shared = ctx->group->watch;

	shared->targets |= more_targets;
	if (unit < MAX_UNITS)
		shared->unit_reach = MAX(shared->unit_reach, unit + 1);
}

static void read_unit(struct context *ctx, GLuint unit)
{
	for (uint32_t left = ctx->group->watch->targets; left;
	     left &= left - 1) {
		unsigned int target = __builtin_ctz(left);

		settle(ctx, binding_place(POINT_TEXTURE, unit, target),
		       KIND_TEXTURE, mesa_bound_texture(unit, target), false);
	}
}

static void bind(struct context *ctx, GLuint unit, GLenum target, GLuint name)
{
	unsigned int index = texture_target_index(target);

	if (index == TEXTURE_TARGET_COUNT || unit >= MAX_UNITS)
		return;
	reach(ctx, unit, BIT(index));
	if (watch_executed(ctx))
		settle(ctx, binding_place(POINT_TEXTURE, unit, index),
		       KIND_TEXTURE, name, true);
}

void bound_texture(struct context *ctx, GLenum target, GLuint name)
{
	steps_note_texture(ctx, target, name);
	bind(ctx, mesa_active_unit(), target, name);
}

void bound_texture_to(struct context *ctx, GLuint unit, GLenum target,
		      GLuint name)
{
	steps_note_texture(ctx, 0, name);
	bind(ctx, unit, target, name);
}

void bound_active_unit(struct context *ctx, GLuint unit)
{
	steps_note_texture(ctx, 0, 0);
	reach(ctx, unit, 0);
}

GLenum texture_target(struct context *ctx, struct object *texture)
{
	if (!texture->target)
		texture->target = mesa_texture_target(texture->name);
	ctx->group->watch->targets |=
		BIT(texture_target_index(texture->target));
	return texture->target;
}

void bound_texture_unit(struct context *ctx, GLuint unit, GLuint name)
{
	struct object *texture = object_discover(ctx, KIND_TEXTURE, name);

	if (!ctx->watch->succeeded || unit >= MAX_UNITS)
		return;
	reach(ctx, unit, 0);
	read_unit(ctx, unit);
	if (texture)
		settle(ctx,
		       binding_place(POINT_TEXTURE, unit,
				     texture_target_index(
					     texture_target(ctx, texture))),
		       KIND_TEXTURE, name, true);
}

static void read_units(struct context *ctx, GLuint first, GLsizei count)
{
	for (GLuint unit = first;
	     unit < MAX_UNITS && (int64_t)(unit - first) < count; unit++) {
		reach(ctx, unit, 0);
		read_unit(ctx, unit);
	}
}

/* Mesa's multi-bind commands take a name to mean what is there already. */
void bound_textures(struct context *ctx, GLuint first, GLsizei count,
		    const GLuint *names)
{
	for (GLsizei i = 0; names && count <= MAX_UNITS && i < count; i++) {
		struct object *texture =
			object_discover(ctx, KIND_TEXTURE, names[i]);

		if (texture)
			texture_target(ctx, texture);
	}
	read_units(ctx, first, count);
}

void bound_images(struct context *ctx, GLuint first, GLsizei count)
{
	for (GLuint unit = first;
	     unit < MAX_UNITS && (int64_t)(unit - first) < count; unit++)
		settle(ctx, binding_place(POINT_IMAGE, unit, 0), KIND_TEXTURE,
		       mesa_indexed_integer(GL_IMAGE_BINDING_NAME, unit),
		       false);
}

void bound_samplers(struct context *ctx, GLuint first, GLsizei count)
{
	for (GLuint unit = first;
	     unit < MAX_UNITS && (int64_t)(unit - first) < count; unit++)
		settle(ctx, binding_place(POINT_SAMPLER, unit, 0), KIND_SAMPLER,
		       mesa_indexed_integer(GL_SAMPLER_BINDING, unit), false);
}

void bound_image(struct context *ctx, GLuint unit, GLuint name)
{
	if (ctx->watch->succeeded && unit < MAX_UNITS)
		settle(ctx, binding_place(POINT_IMAGE, unit, 0), KIND_TEXTURE,
		       name, true);
}

void bound_sampler(struct context *ctx, GLuint unit, GLuint name)
{
	reach(ctx, unit, 0);
	if (watch_executed(ctx) && unit < MAX_UNITS)
		settle(ctx, binding_place(POINT_SAMPLER, unit, 0), KIND_SAMPLER,
		       name, true);
}

void bound_renderbuffer(struct context *ctx, GLuint name)
{
	if (ctx->watch->succeeded)
		settle(ctx, binding_place(POINT_RENDERBUFFER, 0, 0),
		       KIND_RENDERBUFFER, name, true);
}

void bound_framebuffer(struct context *ctx, GLenum target, GLuint name)
{
	if (!ctx->watch->succeeded)
		return;
	if (target != GL_READ_FRAMEBUFFER)
		settle(ctx, binding_place(POINT_DRAW_FRAMEBUFFER, 0, 0),
		       KIND_FRAMEBUFFER, name, true);
	if (target != GL_DRAW_FRAMEBUFFER)
		settle(ctx, binding_place(POINT_READ_FRAMEBUFFER, 0, 0),
		       KIND_FRAMEBUFFER, name, true);
}

void bound_program(struct context *ctx)
{
	settle(ctx, binding_place(POINT_PROGRAM, 0, 0), KIND_PROGRAM,
	       mesa_integer(GL_CURRENT_PROGRAM), false);
}

void bound_arb_programs(struct context *ctx)
{
	settle(ctx, binding_place(POINT_VERTEX_PROGRAM, 0, 0), KIND_ARB_PROGRAM,
	       mesa_bound_arb_program(GL_VERTEX_PROGRAM_ARB), false);
	settle(ctx, binding_place(POINT_FRAGMENT_PROGRAM, 0, 0),
	       KIND_ARB_PROGRAM,
	       mesa_bound_arb_program(GL_FRAGMENT_PROGRAM_ARB), false);
}

void bindings_read_back(struct context *ctx, uint32_t set)
{
	const struct shared_watch *shared = ctx->group->watch;

	if (set & BIT(KIND_TEXTURE)) {
		reach(ctx, mesa_active_unit(), 0);
		read_units(ctx, 0, shared->unit_reach);
	}
	if (set & BIT(KIND_SAMPLER))
		bound_samplers(ctx, 0, shared->unit_reach);
	if (set & BIT(KIND_PROGRAM))
		bound_program(ctx);
	if (set & BIT(KIND_ARB_PROGRAM))
		bound_arb_programs(ctx);
}

void bound_by_pop(struct context *ctx)
{
	steps_note_texture(ctx, 0, 0);
	bindings_read_back(ctx, BIT(KIND_TEXTURE));
}

void bindings_prefer(struct context *ctx, struct object *object)
{
	table_for_each(entry, &ctx->watch->bindings) {
		const struct object *old = entry->value;

		if (old->deleted && old->kind == object->kind &&
		    old->name == object->name &&
		    place_point(entry->name) != POINT_IMAGE)
			hold_set(&ctx->watch->bindings, entry->name, object);
	}
}

struct object *texture_zero(struct context *ctx, GLenum target)
{
	struct shared_watch *shared = ctx->group->watch;
	unsigned int index = texture_target_index(target);
	struct object *texture =
		table_get(&shared->default_textures, index + 1);

	if (texture || index == TEXTURE_TARGET_COUNT ||
	    !table_reserve(&shared->default_textures, 1))
		return texture;
	texture = object_add(&shared->scope, NULL, KIND_TEXTURE, 0);
	if (texture) {
		table_insert(&shared->default_textures, index + 1, texture);
		texture->target = target;
		object_create(texture, OBSERVED_CREATED_UNGENERATED);
	}
	return texture;
}

struct object *texture_bound(struct context *ctx, GLuint unit, GLenum target)
{
	unsigned int index = texture_target_index(target);
	uintptr_t place = binding_place(POINT_TEXTURE, unit, index);
	struct object *texture;
	GLuint name;

	if (index == TEXTURE_TARGET_COUNT || unit >= MAX_UNITS)
		return NULL;
	name = mesa_bound_texture(unit, index);
	texture = table_get(&ctx->watch->bindings, place);
	if (texture && texture->name == name)
		return texture;
	/* glPopAttrib() can make a texture of a name that was deleted. */
	texture = object_discover(ctx, KIND_TEXTURE, name);
	hold_set(&ctx->watch->bindings, place, texture);
	return name ? texture : texture_zero(ctx, target);
}
