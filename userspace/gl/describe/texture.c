// SPDX-License-Identifier: MIT
#include "gl/describe/texture.h"

#include "gl/objects/bindings.h"

/* What decides which levels of a texture are sampled. */
struct sampling {
	GLuint base_level, max_level;
	GLenum min_filter;
};

void access_set_level(struct image_access *access, const struct level *level)
{
	access->format = level->format;
	access->extent = (struct box){
		.width = level->width,
		.height = level->height,
		.depth =
			level->depth *
			(access->target == GL_TEXTURE_CUBE_MAP ? MAX_FACES : 1),
	};
	access->box = access->extent;
}

void access_set_layer(struct image_access *access, GLint layer)
{
	if (access->target == GL_TEXTURE_1D_ARRAY) {
		access->box.y = layer;
		access->box.height = 1;
	} else {
		access->box.z = layer;
		access->box.depth = 1;
	}
}

struct image_access *describe_level(struct context *ctx,
				    const struct object *object,
				    enum access_route route, unsigned int flags,
				    GLint level)
{
	const struct layout *layout = object->details;
	struct image_access *access = &ctx->description->omitted.image;
	struct level size = { 0 };

	if (is_selected(object->kind))
		access = description_add_image(ctx);
	else
		description_omit(ctx, OMITS_IMAGES);
	*access = (struct image_access){
		.route = route,
		.flags = flags,
		.slot = -1,
		.image = observed_object(object),
		.target = layout ? layout->target : object->target,
		.aspects = ASPECTS_ALL,
		.level = level,
		.level_count = 1,
		.view_level = layout ? layout->view_level : 0,
		.view_layer = layout ? layout->view_layer : 0,
		.is_exported = object->image && object->image->is_exported,
	};
	/* A cube may have only some of its faces so far. */
	for (unsigned int face = 0; !size.width && face < MAX_FACES; face++)
		size = layout_level(layout, level, face);
	access_set_level(access, &size);
	return access;
}

static bool can_ask_by_name(const struct context *ctx,
			    const struct object *texture)
{
	return !ctx->es && texture->name && !texture->deleted;
}

/*
 * Finds a way to ask Mesa about the texture on @unit. The last resort makes that
 * unit the active one, and the result is what to pass to end_asking().
 */
static GLuint begin_asking(const struct context *ctx,
			   const struct object *texture, GLuint unit,
			   GLenum target, struct image_call *call)
{
	GLuint active;

	*call = (struct image_call){ .way = IMAGE_NAMED,
				     .name = texture->name,
				     .texunit = GL_TEXTURE0 + unit,
				     .target = target };
	if (can_ask_by_name(ctx, texture))
		return unit;
	call->way = ctx->es || ctx->core ? IMAGE_BOUND : IMAGE_ON_UNIT;
	active = call->way == IMAGE_BOUND ? mesa_active_unit() : unit;
	if (active != unit)
		mesa_select_unit(unit);
	return active;
}

static void end_asking(GLuint unit, GLuint active)
{
	if (active != unit)
		mesa_select_unit(active);
}

/* @call is NULL if there is no way to ask for the range. */
static void describe_texels(struct context *ctx, const struct object *texture,
			    const struct image_call *call,
			    enum access_route route, unsigned int flags,
			    GLuint unit, const char *name)
{
	struct buffer_access *access;

	if (!texture->buffer)
		return;
	access = description_add_buffer(ctx, route, flags, texture->buffer);
	access->slot = unit;
	access->name = name;
	if (call) {
		access->offset = (GLuint)mesa_level_parameter(
			call, GL_TEXTURE_BUFFER_OFFSET);
		access->size = (GLuint)mesa_level_parameter(
			call, GL_TEXTURE_BUFFER_SIZE);
	}
	if (!access->size) {
		access->size = texture->buffer->size;
		access->flags |= ACCESS_UNSURE;
	}
}

static struct sampling read_sampling(const struct context *ctx,
				     const struct image_call *call, GLuint unit)
{
	const struct object *sampler = table_get(
		&ctx->bindings, binding_place(POINT_SAMPLER, unit, 0));
	struct sampling sampling = { .max_level = MAX_LEVELS };

	if (!ctx->es1) {
		sampling.base_level =
			mesa_image_parameter(call, GL_TEXTURE_BASE_LEVEL);
		sampling.max_level =
			mesa_image_parameter(call, GL_TEXTURE_MAX_LEVEL);
	}
	if (!sampler)
		sampling.min_filter =
			mesa_image_parameter(call, GL_TEXTURE_MIN_FILTER);
	else if (!sampler->deleted)
		sampling.min_filter = mesa_sampler_parameter(
			sampler->name, GL_TEXTURE_MIN_FILTER);
	return sampling;
}

static bool uses_mipmaps(GLenum target, GLenum min_filter)
{
	return min_filter >= GL_NEAREST_MIPMAP_NEAREST &&
	       min_filter <= GL_LINEAR_MIPMAP_LINEAR &&
	       target != GL_TEXTURE_2D_MULTISAMPLE &&
	       target != GL_TEXTURE_2D_MULTISAMPLE_ARRAY;
}

static void describe_sampled(struct context *ctx, const struct object *texture,
			     struct sampling sampling, GLuint unit,
			     const char *name)
{
	const struct layout *layout = texture->details;
	struct image_access *access;

	/* An immutable texture's range is clamped to the levels that it has. */
	if (layout && layout->immutable && layout->reach) {
		sampling.base_level =
			MIN(sampling.base_level, layout->reach - 1);
		sampling.max_level =
			MAX(MIN(sampling.max_level, layout->reach - 1),
			    sampling.base_level);
	}
	access = describe_level(ctx, texture, ROUTE_SAMPLER, ACCESS_READ,
				sampling.base_level);
	access->slot = unit;
	access->name = name;
	if (!uses_mipmaps(access->target, sampling.min_filter))
		sampling.max_level = sampling.base_level;
	if (!layout_has_chain(layout, sampling.base_level, sampling.max_level,
			      &access->level_count))
		access->flags = 0;
}

void describe_texture_unit(struct context *ctx, GLuint unit,
			   unsigned int target, const char *name)
{
	const struct object *texture = table_get(
		&ctx->bindings, binding_place(POINT_TEXTURE, unit, target));
	struct image_call call;
	GLuint active;

	if (!texture)
		texture = texture_zero_if_recorded(ctx, target);
	if (!texture)
		return;
	if (target != TEXTURE_TARGET_BUFFER && !is_selected(KIND_TEXTURE)) {
		description_omit(ctx, OMITS_IMAGES);
		return;
	}
	active = begin_asking(ctx, texture, unit,
			      texture_targets[target].target, &call);
	if (target == TEXTURE_TARGET_BUFFER)
		describe_texels(ctx, texture, &call, ROUTE_SAMPLER, ACCESS_READ,
				unit, name);
	else
		describe_sampled(ctx, texture, read_sampling(ctx, &call, unit),
				 unit, name);
	end_asking(unit, active);
}

static unsigned int image_unit_flags(GLuint unit)
{
	switch (mesa_indexed_integer(GL_IMAGE_BINDING_ACCESS, unit)) {
	case GL_READ_ONLY:
		return ACCESS_READ;
	case GL_WRITE_ONLY:
		return ACCESS_WRITE;
	default:
		return ACCESS_READ | ACCESS_WRITE | ACCESS_UNSURE;
	}
}

void describe_image_unit(struct context *ctx, GLuint unit, const char *name)
{
	const struct object *texture =
		table_get(&ctx->bindings, binding_place(POINT_IMAGE, unit, 0));
	struct image_access *access;

	if (!texture)
		return;
	if (is_buffer_texture(texture)) {
		struct image_call call = { .way = IMAGE_NAMED,
					   .name = texture->name };

		describe_texels(ctx, texture,
				can_ask_by_name(ctx, texture) ? &call : NULL,
				ROUTE_IMAGE_UNIT, image_unit_flags(unit), unit,
				name);
		return;
	}
	access = describe_level(
		ctx, texture, ROUTE_IMAGE_UNIT, image_unit_flags(unit),
		mesa_indexed_integer(GL_IMAGE_BINDING_LEVEL, unit));
	access->slot = unit;
	access->name = name;
	if (!mesa_indexed_integer(GL_IMAGE_BINDING_LAYERED, unit))
		access_set_layer(access, mesa_indexed_integer(
						 GL_IMAGE_BINDING_LAYER, unit));
}
