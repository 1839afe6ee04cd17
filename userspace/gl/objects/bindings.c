// SPDX-License-Identifier: MIT
#include "gl/objects/bindings.h"

#include "gl/objects/naming.h"
#include "renderer/identity.h"

/*
 * Records that Mesa has @name in this place. That name may belong to a deleted
 * object that was there before, or to a new one. The old one is taken to have
 * stayed, unless the caller knows that the name was @rebound.
 */
static void record_binding(struct context *ctx, uintptr_t place, enum kind kind,
			   GLuint name, bool rebound)
{
	struct table *bindings = &ctx->bindings;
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
	struct group *group = ctx->group;

	group->texture_targets |= more_targets;
	if (unit < MAX_UNITS)
		group->unit_reach = MAX(group->unit_reach, unit + 1);
}

static void read_unit(struct context *ctx, GLuint unit)
{
	for (uint32_t left = ctx->group->texture_targets; left;
	     left &= left - 1) {
		unsigned int target = __builtin_ctz(left);

		record_binding(ctx, binding_place(POINT_TEXTURE, unit, target),
			       KIND_TEXTURE, mesa_bound_texture(unit, target),
			       false);
	}
}

static void bind(struct context *ctx, GLuint unit, GLenum target, GLuint name)
{
	unsigned int index = texture_target_index(target);

	if (index == TEXTURE_TARGET_COUNT || unit >= MAX_UNITS)
		return;
	reach(ctx, unit, BIT(index));
	if (follow_executed(ctx))
		record_binding(ctx, binding_place(POINT_TEXTURE, unit, index),
			       KIND_TEXTURE, name, true);
}

void bound_texture(struct context *ctx, GLenum target, GLuint name)
{
	bind(ctx, mesa_active_unit(), target, name);
}

void bound_texture_to(struct context *ctx, GLuint unit, GLenum target,
		      GLuint name)
{
	bind(ctx, unit, target, name);
}

void bound_active_unit(struct context *ctx, GLuint unit)
{
	reach(ctx, unit, 0);
}

GLenum texture_target(struct context *ctx, struct object *texture)
{
	if (!texture->target)
		texture->target = mesa_texture_target(texture->name);
	ctx->group->texture_targets |=
		BIT(texture_target_index(texture->target));
	return texture->target;
}

void bound_texture_unit(struct context *ctx, GLuint unit, GLuint name)
{
	struct object *texture = object_discover(ctx, KIND_TEXTURE, name);

	if (!ctx->follow.succeeded || unit >= MAX_UNITS)
		return;
	reach(ctx, unit, 0);
	read_unit(ctx, unit);
	if (texture)
		record_binding(
			ctx,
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

/*
 * If a unit has a deleted texture and is given the same name again, Mesa's
 * multi-bind commands leave the deleted one there. So the units are read back.
 */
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
		record_binding(
			ctx, binding_place(POINT_IMAGE, unit, 0), KIND_TEXTURE,
			mesa_indexed_integer(GL_IMAGE_BINDING_NAME, unit),
			false);
}

void bound_samplers(struct context *ctx, GLuint first, GLsizei count)
{
	for (GLuint unit = first;
	     unit < MAX_UNITS && (int64_t)(unit - first) < count; unit++)
		record_binding(ctx, binding_place(POINT_SAMPLER, unit, 0),
			       KIND_SAMPLER,
			       mesa_indexed_integer(GL_SAMPLER_BINDING, unit),
			       false);
}

void bound_image(struct context *ctx, GLuint unit, GLuint name)
{
	if (ctx->follow.succeeded && unit < MAX_UNITS)
		record_binding(ctx, binding_place(POINT_IMAGE, unit, 0),
			       KIND_TEXTURE, name, true);
}

void bound_sampler(struct context *ctx, GLuint unit, GLuint name)
{
	reach(ctx, unit, 0);
	if (follow_executed(ctx) && unit < MAX_UNITS)
		record_binding(ctx, binding_place(POINT_SAMPLER, unit, 0),
			       KIND_SAMPLER, name, true);
}

void bound_renderbuffer(struct context *ctx, GLuint name)
{
	if (ctx->follow.succeeded)
		record_binding(ctx, binding_place(POINT_RENDERBUFFER, 0, 0),
			       KIND_RENDERBUFFER, name, true);
}

void bound_framebuffer(struct context *ctx, GLenum target, GLuint name)
{
	if (!ctx->follow.succeeded)
		return;
	if (target != GL_READ_FRAMEBUFFER)
		record_binding(ctx, binding_place(POINT_DRAW_FRAMEBUFFER, 0, 0),
			       KIND_FRAMEBUFFER, name, true);
	if (target != GL_DRAW_FRAMEBUFFER)
		record_binding(ctx, binding_place(POINT_READ_FRAMEBUFFER, 0, 0),
			       KIND_FRAMEBUFFER, name, true);
}

void bound_program(struct context *ctx)
{
	record_binding(ctx, binding_place(POINT_PROGRAM, 0, 0), KIND_PROGRAM,
		       mesa_integer(GL_CURRENT_PROGRAM), false);
}

void bound_arb_programs(struct context *ctx)
{
	record_binding(ctx, binding_place(POINT_VERTEX_PROGRAM, 0, 0),
		       KIND_ARB_PROGRAM,
		       mesa_bound_arb_program(GL_VERTEX_PROGRAM_ARB), false);
	record_binding(ctx, binding_place(POINT_FRAGMENT_PROGRAM, 0, 0),
		       KIND_ARB_PROGRAM,
		       mesa_bound_arb_program(GL_FRAGMENT_PROGRAM_ARB), false);
}

void bindings_read_back(struct context *ctx, uint32_t set)
{
	const struct group *group = ctx->group;

	if (set & BIT(KIND_TEXTURE)) {
		reach(ctx, mesa_active_unit(), 0);
		read_units(ctx, 0, group->unit_reach);
	}
	if (set & BIT(KIND_SAMPLER))
		bound_samplers(ctx, 0, group->unit_reach);
	if (set & BIT(KIND_PROGRAM))
		bound_program(ctx);
	if (set & BIT(KIND_ARB_PROGRAM))
		bound_arb_programs(ctx);
}

void bound_by_pop(struct context *ctx)
{
	bindings_read_back(ctx, BIT(KIND_TEXTURE));
}

void bindings_prefer(struct context *ctx, struct object *object)
{
	table_for_each(entry, &ctx->bindings) {
		const struct object *old = entry->value;

		if (old->deleted && old->kind == object->kind &&
		    old->name == object->name &&
		    place_point(entry->name) != POINT_IMAGE &&
		    !is_buffer_texture(old))
			hold_set(&ctx->bindings, entry->name, object);
	}
}

struct object *texture_zero(struct context *ctx, GLenum target)
{
	struct group *group = ctx->group;
	unsigned int index = texture_target_index(target);
	struct object *texture = texture_zero_if_recorded(ctx, index);

	if (texture || index == TEXTURE_TARGET_COUNT ||
	    !table_reserve(&group->default_textures, 1))
		return texture;
	texture = object_add(&group->scope, NULL, KIND_TEXTURE, 0);
	if (texture) {
		table_insert(&group->default_textures, index + 1, texture);
		texture->target = target;
		/* A buffer texture has no store to tell the observer of. */
		if (!is_buffer_texture(texture))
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
	texture = table_get(&ctx->bindings, place);
	if (texture && texture->name == name)
		return texture;
	/* glPopAttrib() can make a texture of a name that was deleted. */
	texture = object_discover(ctx, KIND_TEXTURE, name);
	hold_set(&ctx->bindings, place, texture);
	return name ? texture : texture_zero(ctx, target);
}
