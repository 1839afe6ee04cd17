// SPDX-License-Identifier: MIT
#include "gl/poison/images.h"

#include "gl/core/undefined.h"
#include "gl/images/storage.h"
#include "gl/poison/attempt.h"
#include "gl/poison/patterns.h"

static enum fill choose_fill(struct context *ctx, const struct image_call *call)
{
	struct image_call copy = *call;
	const struct object *object =
		gl_objects_are_followed() ? storage_object(ctx, &copy) : NULL;
	struct observed image = { .kind = call->form == IMAGE_RENDERBUFFER ?
						  KIND_RENDERBUFFER :
						  KIND_TEXTURE };

	if (object)
		image = observed_object(object);
	return observe_undefined(&image, ctx->command);
}

static bool set_texels(struct context *ctx, const struct image_call *call,
		       const struct texel_box *box, struct texel texel)
{
	struct mesa_profile profile = profile_of(ctx);

	if (!texel.size || box->width <= 0 || box->height <= 0)
		return texel.size;
	if (!ctx->es1)
		ctx->stale |= BIT(TARGET_UNPACK);
	return mesa_clear_texels(&profile, call, box, &texel) ||
	       mesa_upload_texels(&profile, call, box, &texel);
}

/* A texel that Mesa can convert to the format of the level. */
static struct texel texel_for(const struct image_call *call,
			      const struct clear_values *values)
{
	bool depth = mesa_level_parameter(call, GL_TEXTURE_DEPTH_SIZE);
	bool stencil = mesa_level_parameter(call, GL_TEXTURE_STENCIL_SIZE);
	GLenum type =
		mesa_level_parameter(call, GL_TEXTURE_RED_TYPE)		      ?:
			mesa_level_parameter(call, GL_TEXTURE_ALPHA_TYPE)     ?:
			mesa_level_parameter(call, GL_TEXTURE_LUMINANCE_TYPE) ?:
			mesa_level_parameter(call, GL_TEXTURE_INTENSITY_TYPE);

	if (depth && stencil)
		return pattern_texel(values, GL_DEPTH_STENCIL,
				     GL_UNSIGNED_INT_24_8, false);
	if (depth)
		return pattern_texel(values, GL_DEPTH_COMPONENT, GL_FLOAT,
				     false);
	if (stencil)
		return pattern_texel(values, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE,
				     false);
	if (type == GL_INT || type == GL_UNSIGNED_INT)
		return pattern_texel(values, GL_RGBA_INTEGER, type, false);
	return pattern_texel(values, GL_RGBA, GL_FLOAT, type == GL_FLOAT);
}

static struct texel_box whole_level(const struct image_call *call)
{
	return (struct texel_box){
		.width = mesa_level_parameter(call, GL_TEXTURE_WIDTH),
		.height = mesa_level_parameter(call, GL_TEXTURE_HEIGHT),
		.depth = call->target == GL_TEXTURE_CUBE_MAP ?
				 MAX_FACES :
				 mesa_level_parameter(call, GL_TEXTURE_DEPTH),
	};
}

/* The rest of a block that is only partly inside the span is still defined. */
static void keep_whole_blocks(GLint *start, GLsizei *length, GLsizei block,
			      GLsizei extent)
{
	GLint end = *start + *length;

	*start = (*start + block - 1) / block * block;
	*length = (end == extent ? end : end / block * block) - *start;
}

/* @part is NULL for all of it. */
static void poison_level(struct context *ctx, const struct image_call *call,
			 const struct texel_box *part,
			 const struct clear_values *values)
{
	struct texel_box whole = whole_level(call), box = part ? *part : whole;
	struct texel block = pattern_block(
		values, mesa_level_parameter(call, GL_TEXTURE_INTERNAL_FORMAT));

	if (block.size) {
		keep_whole_blocks(&box.x, &box.width, block.width, whole.width);
		keep_whole_blocks(&box.y, &box.height, block.height,
				  whole.height);
	}
	/* Where Mesa chose the compression, it takes only plain texels. */
	if (!set_texels(ctx, call, &box, block))
		set_texels(ctx, call, &box, texel_for(call, values));
}

/* OpenGL ES converts little, and has no queries of a level before 3.1. */
static void poison_es_level(struct context *ctx, const struct image_call *call,
			    const struct clear_values *values)
{
	struct level level = change_level(&(struct change){ .call = *call });
	struct texel_box box = {
		0, 0, 0, level.width, level.height, level.depth
	};
	bool is_floating = call->type == GL_FLOAT ||
			   mesa_level_parameter(call, GL_TEXTURE_RED_TYPE) ==
				   GL_FLOAT;

	if (!set_texels(ctx, call, &box,
			pattern_block(values, call->internalformat)))
		set_texels(ctx, call, &box,
			   pattern_texel(values, call->format, call->type,
					 is_floating));
}

/* False for a proxy, and for a texture with no levels. */
static bool find_target(struct image_call *call)
{
	if (call->way == IMAGE_NAMED)
		call->target = mesa_texture_target(call->name);
	return texture_target_index(whole_target(call->target)) <
	       TEXTURE_TARGET_BUFFER;
}

void poison_new_image(struct context *ctx, struct transfer_call *call)
{
	struct mesa_profile profile = profile_of(ctx);
	struct image_call *image = &call->image;
	bool takes_data = image->form == IMAGE_LEVEL ||
			  image->form == IMAGE_COMPRESSED_LEVEL;
	struct clear_values values;
	enum fill fill;

	if (!image->width ||
	    (takes_data && (call->pixels || ctx->bound[TARGET_UNPACK] ||
			    mesa_list_mode(&profile) == GL_COMPILE)) ||
	    (image->form != IMAGE_RENDERBUFFER && !find_target(image)))
		return;
	fill = choose_fill(ctx, image);
	if (!fill)
		return;
	values = pattern_values(fill, true);
	if (image->form == IMAGE_RENDERBUFFER) {
		mesa_wipe_renderbuffer(&profile, image, &values);
	} else if (takes_data && ctx->es) {
		poison_es_level(ctx, image, &values);
	} else {
		do
			poison_level(ctx, image, NULL, &values);
		while (++image->level < image->levels);
	}
}

void poison_invalidated_texture(struct context *ctx, struct transfer_call *call)
{
	struct image_call *image = &call->image;
	struct texel_box part = { call->xoffset, call->yoffset, call->zoffset,
				  image->width,	 image->height, image->depth };
	enum fill fill = find_target(image) ? choose_fill(ctx, image) :
					      FILL_NONE;
	struct clear_values values = pattern_values(fill, false);

	if (fill)
		poison_level(ctx, image, image->dimensions ? &part : NULL,
			     &values);
}
