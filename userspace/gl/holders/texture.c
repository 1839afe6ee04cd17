// SPDX-License-Identifier: MIT
#include "gl/holders/texture.h"

#include <stdlib.h>

#include "gl/buffers/buffer.h"
#include "gl/buffers/use.h"
#include "gl/core/error.h"
#include "renderer/bindings.h"
#include "renderer/identity.h"

static bool units_init(struct texture_units *units, GLenum count_query)
{
	GLuint count = mesa_integer(count_query);

	free(units->textures);
	units->textures = calloc(count + 1, sizeof(struct texture *));
	units->size.count = units->textures ? count : 0;
	return units->textures;
}

bool textures_init(struct context *ctx)
{
	return units_init(&ctx->sampler_units,
			  GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS) &&
	       units_init(&ctx->image_units, GL_MAX_IMAGE_UNITS);
}

static void texture_unref(struct group *group, struct texture *texture)
{
	if (!texture || --texture->refs)
		return;
	buffer_unref(group, texture->buffer);
	free(texture);
}

static void unit_set(struct context *ctx, struct texture_units *units,
		     GLuint unit, struct texture *texture)
{
	struct texture *old = units->textures[unit];

	if (texture == old)
		return;
	if (texture) {
		texture->refs++;
		units->size.reach = MAX(units->size.reach, unit + 1);
	}
	units->textures[unit] = texture;
	texture_unref(ctx->group, old);
	ctx->stale |= NEED_SHADERS;
}

static void units_fini(struct context *ctx, struct texture_units *units)
{
	for (GLuint unit = 0; unit < units->size.reach; unit++)
		texture_unref(ctx->group, units->textures[unit]);
	free(units->textures);
}

void textures_fini(struct context *ctx)
{
	units_fini(ctx, &ctx->sampler_units);
	units_fini(ctx, &ctx->image_units);
}

void textures_fini_group(struct group *group)
{
	table_for_each(entry, &group->textures)
		texture_unref(group, entry->value);
	table_fini(&group->textures);
	buffer_unref(group, group->default_texture.buffer);
}

static bool texture_named(struct context *ctx, GLuint name,
			  struct texture **texture)
{
	struct group *group = ctx->group;

	group->has_buffer_textures = true;
	*texture = name ? table_get(&group->textures, name) :
			  &group->default_texture;
	if (*texture)
		return true;

	*texture = malloc(sizeof(**texture));
	if (!*texture || !table_insert(&group->textures, name, *texture)) {
		free(*texture);
		*texture = NULL;
		return error_no_memory(ctx);
	}
	**texture = (struct texture){ .refs = 1, .name = name };
	return true;
}

void textures_created(struct context *ctx, GLsizei n, const GLuint *names)
{
	struct texture *texture;

	for (GLsizei i = 0; names && i < n; i++)
		if (!texture_named(ctx, names[i], &texture))
			return;
}

/* Another context deleted the unit's texture, and Mesa still gives its name. */
static bool is_in_doubt(const struct context *ctx, const struct texture *old,
			GLuint name)
{
	return old && old->name == name &&
	       table_get(&ctx->group->textures, name) != old;
}

static GLuint bound_name(struct context *ctx, GLenum query, GLuint unit)
{
	GLuint name;

	error_mute(ctx);
	name = mesa_indexed_integer(query, unit);
	error_unmute(ctx);
	return name;
}

/* In OpenGL ES this follows only a bind that succeeded. */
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
	struct texture_units *units = &ctx->sampler_units;
	GLuint name = bound_name(ctx, GL_TEXTURE_BINDING_BUFFER, unit);
	struct texture *texture = NULL;

	if (is_in_doubt(ctx, units->textures[unit], name) &&
	    !sampler_was_rebound(ctx, unit, name))
		return true;
	if (name && !texture_named(ctx, name, &texture))
		return false;
	unit_set(ctx, units, unit, texture);
	return true;
}

static bool is_among_units(const struct texture_units *units, GLuint unit,
			   GLuint first, GLsizei count)
{
	return unit < units->size.count && (int64_t)(unit - first) < count;
}

void textures_sync_samplers(struct context *ctx, GLuint first, GLsizei count)
{
	ctx->group->has_buffer_textures = true;
	for (GLuint unit = first;
	     is_among_units(&ctx->sampler_units, unit, first, count); unit++)
		sampler_sync(ctx, unit);
}

void textures_sync_all(struct context *ctx)
{
	textures_sync_samplers(ctx, 0, INT32_MAX);
}

/* An image may be any texture; a buffer texture has its record. */
void texture_bound_as_image(struct context *ctx, GLuint unit, GLuint name)
{
	if (unit < ctx->image_units.size.count)
		unit_set(ctx, &ctx->image_units, unit,
			 table_get(&ctx->group->textures, name));
}

void textures_bound_as_images(struct context *ctx, GLuint first, GLsizei count,
			      const GLuint *names, bool all_bound)
{
	/* Mesa binds none if the units run past the last. */
	if (count < 0 || (uint64_t)first + count > ctx->image_units.size.count)
		return;
	for (GLsizei i = 0; i < count; i++) {
		GLuint name = names ? names[i] : 0;
		bool bound = all_bound;

		/* Mesa takes the name to mean the deleted texture that it has. */
		if (is_in_doubt(ctx, ctx->image_units.textures[first + i],
				name)) {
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

bool texture_prepare_unit(struct context *ctx, GLuint unit)
{
	const struct texture_units *units = &ctx->sampler_units;

	ctx->group->has_buffer_textures = true;
	return unit >= units->size.count || units->textures[unit] ||
	       sampler_sync(ctx, unit);
}

static void attach(struct context *ctx, struct texture *texture,
		   struct buffer *buffer)
{
	buffer_assign(ctx->group, &texture->buffer, buffer);
	context_note_move(ctx);
}

void texture_attach_on_unit(struct context *ctx, GLuint unit,
			    struct buffer *buffer)
{
	const struct texture_units *units = &ctx->sampler_units;

	if (unit < units->size.count)
		attach(ctx,
		       units->textures[unit] ?: &ctx->group->default_texture,
		       buffer);
}

void texture_attach_named(struct context *ctx, GLuint name,
			  struct buffer *buffer)
{
	struct texture *texture;

	if (texture_named(ctx, name, &texture))
		attach(ctx, texture, buffer);
}

static void units_unbind(struct context *ctx, struct texture_units *units,
			 const struct texture *texture)
{
	for (GLuint unit = 0; unit < units->size.reach; unit++)
		if (units->textures[unit] == texture)
			unit_set(ctx, units, unit, NULL);
}

void textures_deleted(struct context *ctx, GLsizei n, const GLuint *names)
{
	for (GLsizei i = 0; names && i < n; i++) {
		struct texture *texture =
			table_remove(&ctx->group->textures, names[i]);

		if (!texture)
			continue;
		units_unbind(ctx, &ctx->sampler_units, texture);
		units_unbind(ctx, &ctx->image_units, texture);
		texture_unref(ctx->group, texture);
	}
}

static bool units_record_uses(struct context *ctx,
			      const struct texture_units *units, bool writes)
{
	for (GLuint unit = 0; unit < units->size.reach; unit++)
		if (units->textures[unit] &&
		    !use_record(ctx, units->textures[unit]->buffer, writes))
			return false;
	return true;
}

bool textures_record_uses(struct context *ctx)
{
	return use_record(ctx, ctx->group->default_texture.buffer, false) &&
	       units_record_uses(ctx, &ctx->sampler_units, false) &&
	       units_record_uses(ctx, &ctx->image_units, true);
}

void textures_record_all_uses(struct context *ctx)
{
	table_for_each(entry, &ctx->group->textures) {
		const struct texture *texture = entry->value;

		use_record(ctx, texture->buffer, false);
	}
}
