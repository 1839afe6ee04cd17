// SPDX-License-Identifier: MIT
#include "gl/describe/transfer.h"

#include "gl/describe/draw.h"
#include "gl/describe/framebuffer.h"
#include "gl/describe/pixels.h"
#include "gl/describe/texture.h"
#include "gl/images/storage.h"

static struct box box_of(const struct transfer_call *call)
{
	const struct image_call *image = &call->image;

	return (struct box){
		.x = call->xoffset,
		.y = call->yoffset,
		.z = call->zoffset,
		.width = image->width,
		.height = image->dimensions > 1 ? image->height : 1,
		.depth = image->dimensions > 2 ? image->depth : 1,
	};
}

static struct pixels pixels_of(const struct transfer_call *call,
			       enum target target, const struct box *box)
{
	return (struct pixels){
		.target = target,
		.pointer = call->pixels,
		.dimensions = call->image.dimensions,
		.width = box->width,
		.height = box->height,
		.depth = box->depth,
		.format = call->image.type ? call->image.format : 0,
		.type = call->image.type,
		.compressed_size = (GLuint)call->image.image_size,
	};
}

static struct object *object_of(struct context *ctx, struct image_call *call)
{
	struct object *object;

	/* Looking a name up can make its object, which compiling must not do. */
	if (ctx->description->operation.compiled || !change_is_plausible(call))
		return NULL;
	if (call->way != IMAGE_NAMED || !ctx->es)
		return storage_object(ctx, call);
	/* There, Mesa cannot be asked for the target of a name. */
	object = object_find(ctx, KIND_TEXTURE, call->name);
	return object && object->exists ? object : NULL;
}

/* Adds the level that the command is about to define, in place of the old one. */
static struct image_access *add_new_level(struct context *ctx,
					  const struct object *object,
					  const struct image_call *call,
					  unsigned int flags)
{
	struct image_access *access = describe_level(
		ctx, object, ROUTE_DIRECT, ACCESS_DISCARD | flags, call->level);
	struct level level = change_level(&(struct change){ .call = *call });

	access->target = object->kind == KIND_TEXTURE ?
				 whole_target(call->target) :
				 GL_RENDERBUFFER;
	access->level_count = MAX(call->levels, 1);
	access_set_level(access, &level);
	return access;
}

/* Adds the image that the command names. NULL if there is none. */
static struct image_access *
add_image(struct context *ctx, struct transfer_call *call, unsigned int flags)
{
	struct image_call *image = &call->image;
	const struct object *object = object_of(ctx, image);
	struct image_access *access;

	if (!object)
		return NULL;
	if (image->form == IMAGE_UPDATE) {
		access = describe_level(ctx, object, ROUTE_DIRECT, flags,
					image->level);
		if (image->dimensions)
			access->box = box_of(call);
	} else {
		access = add_new_level(ctx, object, image, flags);
	}
	if (is_cube_face(image->target))
		access_set_layer(
			access, image->target - GL_TEXTURE_CUBE_MAP_POSITIVE_X);
	return access;
}

/* With GL_GENERATE_MIPMAP, a write to the base level fills the later ones. */
static void add_automatic_mipmaps(struct context *ctx, struct image_call *call)
{
	const struct object *texture =
		has_fixed_functions(ctx) ? object_of(ctx, call) : NULL;
	const struct layout *layout = texture ? texture->details : NULL;
	GLuint next = call->level + 1;

	if (layout && layout->reach > next &&
	    mesa_image_parameter(call, GL_GENERATE_MIPMAP))
		describe_level(ctx, texture, ROUTE_DIRECT,
			       ACCESS_WRITE | ACCESS_UNSURE, next)
			->level_count = layout->reach - next;
}

static bool add_target(struct context *ctx, struct transfer_call *call)
{
	if (!add_image(ctx, call, ACCESS_WRITE))
		return false;
	add_automatic_mipmaps(ctx, &call->image);
	return true;
}

bool describe_allocation(struct context *ctx, struct transfer_call *call)
{
	return add_image(ctx, call, 0);
}

bool describe_upload(struct context *ctx, struct transfer_call *call)
{
	struct box box = box_of(call);
	struct pixels pixels = pixels_of(call, TARGET_UNPACK, &box);

	if (describe_pixels(ctx, &pixels))
		return add_target(ctx, call) ||
		       ctx->description->operation.compiled;
	ctx->description->operation.type = OPERATION_ALLOCATE;
	return call->image.form != IMAGE_UPDATE && add_image(ctx, call, 0);
}

bool describe_copy_to_texture(struct context *ctx, struct transfer_call *call)
{
	const struct object *texture = object_of(ctx, &call->image);
	struct box box = box_of(call);
	GLenum format = call->image.internalformat;

	if (!texture)
		return false;
	if (!format)
		format = layout_level(texture->details, call->image.level, 0)
				 .format;
	describe_read_attachments(ctx, buffer_bits_of(format), call->x, call->y,
				  box.width, box.height);
	description_shift(ctx, (int64_t)box.x - call->x,
			  (int64_t)box.y - call->y);
	return add_target(ctx, call);
}

static bool is_read_as_volume(GLenum target)
{
	return target == GL_TEXTURE_3D || target == GL_TEXTURE_2D_ARRAY ||
	       target == GL_TEXTURE_CUBE_MAP ||
	       target == GL_TEXTURE_CUBE_MAP_ARRAY;
}

static unsigned int aspects_of(GLenum format)
{
	GLbitfield buffers = buffer_bits_of(format);

	if (buffers == GL_DEPTH_BUFFER_BIT)
		return ASPECT_DEPTH;
	return buffers == GL_STENCIL_BUFFER_BIT ? ASPECT_STENCIL : ASPECTS_ALL;
}

/* The bytes of a box of a compressed texture. */
static uint64_t compressed_size(struct context *ctx, struct image_call *call,
				const struct box *box)
{
	struct level level =
		layout_level(object_of(ctx, call)->details, call->level, 0);

	if (!level.width)
		return 0;
	level.width = box->width;
	level.height = box->height;
	level.depth = box->depth;
	return level_bytes(&level);
}

bool describe_texture_read(struct context *ctx, struct transfer_call *call)
{
	struct image_access *access = add_image(ctx, call, ACCESS_READ);
	struct pixels pixels;

	if (!access)
		return false;
	/* Without its records, the size of a whole level is not known. */
	if (!is_selected(KIND_TEXTURE) &&
	    (!call->image.dimensions || !call->image.type)) {
		describe_table_transfer(ctx, TARGET_PACK);
		return true;
	}
	access->aspects = aspects_of(call->image.format);
	pixels = pixels_of(call, TARGET_PACK, &access->box);
	pixels.dimensions = is_read_as_volume(call->image.target) ? 3 : 2;
	if (!pixels.type)
		pixels.compressed_size =
			compressed_size(ctx, &call->image, &access->box);
	return describe_pixels(ctx, &pixels);
}

bool describe_texture_clear(struct context *ctx, struct transfer_call *call)
{
	return add_image(ctx, call, ACCESS_WRITE);
}

bool describe_texture_invalidate(struct context *ctx,
				 struct transfer_call *call)
{
	return add_image(ctx, call, ACCESS_DISCARD);
}

bool describe_mipmaps(struct context *ctx, struct transfer_call *call)
{
	const struct object *texture = object_of(ctx, &call->image);
	const struct layout *layout = texture ? texture->details : NULL;
	GLuint base = 0, last = MAX_LEVELS;
	struct image_access *access;
	struct level next;
	uint32_t count;

	if (!texture)
		return false;
	if (!ctx->es1) {
		base = mesa_image_parameter(&call->image,
					    GL_TEXTURE_BASE_LEVEL);
		last = mesa_image_parameter(&call->image, GL_TEXTURE_MAX_LEVEL);
	}
	if (layout && layout->immutable)
		last = MIN(last, layout->reach - 1);
	layout_has_chain(layout, base, last, &count);
	describe_level(ctx, texture, ROUTE_DIRECT, ACCESS_READ, base);
	if (count == 1)
		return true;
	/* Those levels may not be there yet. */
	next = layout_next_level(layout, base);
	access = describe_level(ctx, texture, ROUTE_DIRECT,
				ACCESS_DISCARD | ACCESS_WRITE, base + 1);
	access_set_level(access, &next);
	access->level_count = count - 1;
	return true;
}

bool describe_read_pixels(struct context *ctx, struct transfer_call *call)
{
	struct box box = box_of(call);
	struct pixels pixels = pixels_of(call, TARGET_PACK, &box);

	describe_read_attachments(ctx, buffer_bits_of(call->image.format),
				  call->x, call->y, box.width, box.height);
	return describe_pixels(ctx, &pixels);
}

/* Stencil values go straight to their buffer, with or without the stencil test. */
static bool describe_pixel_rectangle(struct context *ctx, GLenum format)
{
	GLbitfield buffers = buffer_bits_of(format);

	if (!describe_immediate_draw(ctx, 0))
		return false;
	if (buffers & GL_STENCIL_BUFFER_BIT)
		describe_written_attachments(ctx, buffers);
	return true;
}

bool describe_draw_pixels(struct context *ctx, struct transfer_call *call)
{
	struct box box = box_of(call);
	struct pixels pixels = pixels_of(call, TARGET_UNPACK, &box);

	/* glBitmap() with no pixels only moves the raster position. */
	return describe_pixels(ctx, &pixels) &&
	       (ctx->description->operation.compiled ||
		describe_pixel_rectangle(ctx, call->image.format));
}

bool describe_copy_pixels(struct context *ctx, struct transfer_call *call)
{
	describe_read_attachments(ctx, buffer_bits_of(call->image.type),
				  call->x, call->y, call->image.width,
				  call->image.height);
	return describe_pixel_rectangle(ctx, call->image.type);
}

static const struct object *object_at(struct context *ctx,
				      const struct image_copy_end *end)
{
	const struct object *object =
		object_find(ctx,
			    end->target == GL_RENDERBUFFER ? KIND_RENDERBUFFER :
							     KIND_TEXTURE,
			    end->name);

	return object && object->exists ? object : NULL;
}

/* Between a compressed format and a plain one, a block stands for a texel. */
static int32_t convert(int32_t texels, unsigned int from_block,
		       unsigned int to_block)
{
	if (!from_block || !to_block || from_block == to_block)
		return texels;
	return MIN(((int64_t)texels + from_block - 1) / from_block * to_block,
		   INT32_MAX);
}

bool describe_image_copy(struct context *ctx,
			 const struct image_copy_call *call)
{
	const struct image_copy_end *from = &call->from, *to = &call->to;
	const struct object *source = object_at(ctx, from),
			    *target = object_at(ctx, to);
	struct block before, after;

	if (!source || !target || call->width < 0 || call->height < 0 ||
	    call->depth < 0)
		return false;
	before = layout_level(source->details, from->level, 0).block;
	after = layout_level(target->details, to->level, 0).block;
	if (before.width == after.width && before.height == after.height)
		description_shift(ctx, (int64_t)to->x - from->x,
				  (int64_t)to->y - from->y);
	describe_level(ctx, source, ROUTE_DIRECT, ACCESS_READ, from->level)
		->box = (struct box){ from->x,	   from->y,	 from->z,
				      call->width, call->height, call->depth };
	describe_level(ctx, target, ROUTE_DIRECT, ACCESS_WRITE, to->level)
		->box = (struct box){
		to->x,
		to->y,
		to->z,
		convert(call->width, before.width, after.width),
		convert(call->height, before.height, after.height),
		call->depth
	};
	return true;
}
