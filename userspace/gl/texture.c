// SPDX-License-Identifier: MIT
#include "gl/texture.h"

#include <stdlib.h>

#include "gl/buffer.h"
#include "gl/error.h"
#include "gl/use.h"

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

bool texture_named(struct context *ctx, GLuint name, struct texture **texture)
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

static bool unit_sync(struct context *ctx, struct texture_units *units,
		      GLuint unit)
{
	bool sampler = units == &ctx->sampler_units;
	const struct texture *old = units->textures[unit];
	struct texture *texture;
	GLuint name;

	error_mute(ctx);
	name = mesa_indexed_integer(sampler ? GL_TEXTURE_BINDING_BUFFER :
					      GL_IMAGE_BINDING_NAME,
				    unit);
	error_unmute(ctx);

	texture = table_get(&ctx->group->textures, name);
	/* Another context deleted it, and here it is still bound. */
	if (!texture && old && old->name == name)
		return true;
	/* An image may be any texture; a buffer texture has its record. */
	if (!texture && name && sampler && !texture_named(ctx, name, &texture))
		return false;
	unit_set(ctx, units, unit, texture);
	return true;
}

static void units_sync(struct context *ctx, struct texture_units *units,
		       GLuint first, GLsizei count)
{
	for (GLuint unit = first;
	     unit < units->size.count && (int64_t)(unit - first) < count;
	     unit++)
		unit_sync(ctx, units, unit);
}

void textures_sync_samplers(struct context *ctx, GLuint first, GLsizei count)
{
	ctx->group->has_buffer_textures = true;
	units_sync(ctx, &ctx->sampler_units, first, count);
}

void textures_sync_images(struct context *ctx, GLuint first, GLsizei count)
{
	units_sync(ctx, &ctx->image_units, first, count);
}

void textures_sync_all(struct context *ctx)
{
	units_sync(ctx, &ctx->sampler_units, 0, INT32_MAX);
	units_sync(ctx, &ctx->image_units, 0, INT32_MAX);
}

bool texture_on_unit(struct context *ctx, GLuint unit, struct texture **texture)
{
	struct texture_units *units = &ctx->sampler_units;

	*texture = NULL;
	if (unit >= units->size.count)
		return true;
	if (!units->textures[unit] && !unit_sync(ctx, units, unit))
		return false;
	*texture = units->textures[unit];
	return *texture || texture_named(ctx, 0, texture);
}

void texture_attach(struct context *ctx, struct texture *texture,
		    struct buffer *buffer)
{
	if (!texture)
		return;
	buffer_assign(ctx->group, &texture->buffer, buffer);
	context_note_move(ctx);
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
