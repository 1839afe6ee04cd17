// SPDX-License-Identifier: MIT
#include "gl/describe/pixels.h"

#include "renderer/state/data_types.h"

#define STORE(name) mesa_integer(pack ? GL_PACK_##name : GL_UNPACK_##name)

static void read_store(const struct context *ctx, const struct pixels *pixels,
		       struct pixel_layout *layout)
{
	bool pack = pixels->target == TARGET_PACK;

	layout->alignment = STORE(ALIGNMENT);
	if (ctx->es1)
		return;
	layout->row_length = STORE(ROW_LENGTH);
	layout->skip_pixels = STORE(SKIP_PIXELS);
	layout->skip_rows = STORE(SKIP_ROWS);
	if (pixels->dimensions < 3)
		return;
	layout->image_height = STORE(IMAGE_HEIGHT);
	layout->skip_images = STORE(SKIP_IMAGES);
}

uint64_t pixel_row_bytes(const struct pixel_layout *layout)
{
	uint64_t bits = pixel_bits(layout->format, layout->type);

	return ALIGN_UP(((layout->row_length ?: layout->width) * bits + 7) / 8,
			(uint64_t)MAX(layout->alignment, 1));
}

/* The range runs from the first pixel to the last, with no padding after that. */
static void set_range(struct buffer_access *access,
		      const struct pixel_layout *layout)
{
	uint64_t bits = pixel_bits(layout->format, layout->type);
	uint64_t row = pixel_row_bytes(layout);
	uint64_t image = row * (layout->image_height ?: layout->height);
	uint64_t first = layout->skip_pixels * bits / 8;
	uint64_t end =
		(((uint64_t)layout->skip_pixels + layout->width) * bits + 7) /
		8;

	if (layout->width <= 0 || layout->height <= 0 || layout->depth <= 0)
		return;
	access->offset +=
		layout->skip_images * image + layout->skip_rows * row + first;
	access->size = (layout->depth - 1) * image +
		       (layout->height - 1) * row + end - first;
}

static unsigned int flags_of(enum target target)
{
	return target == TARGET_PACK ? ACCESS_WRITE : ACCESS_READ;
}

bool describe_pixels(struct context *ctx, const struct pixels *pixels)
{
	struct pixel_layout *layout = &ctx->description->pixels;
	const struct buffer *buffer = ctx->bound[pixels->target];
	struct buffer_access *access;

	if (!buffer && !pixels->pointer)
		return false;
	*layout = (struct pixel_layout){
		.format = pixels->format,
		.type = pixels->type,
		.width = pixels->width,
		.height = pixels->height,
		.depth = pixels->depth,
	};
	ctx->description->operation.pixels = layout;
	access = description_add_buffer(ctx, ROUTE_PIXELS,
					flags_of(pixels->target), buffer);
	access->offset = (uintptr_t)pixels->pointer;
	if (pixels->type) {
		read_store(ctx, pixels, layout);
		set_range(access, layout);
	} else {
		access->size = pixels->compressed_size;
	}
	return true;
}

bool describe_table_transfer(struct context *ctx, enum target target)
{
	const struct buffer *buffer = ctx->bound[target];

	if (buffer)
		description_add_buffer(ctx, ROUTE_PIXELS,
				       flags_of(target) | ACCESS_UNSURE, buffer)
			->size = buffer->size;
	return buffer;
}

bool describe_query_result(struct context *ctx, const void *offset, size_t size)
{
	struct buffer_access *access;

	if (!ctx->bound[TARGET_QUERY])
		return false;
	access = description_add_buffer(ctx, ROUTE_QUERY_RESULT, ACCESS_WRITE,
					ctx->bound[TARGET_QUERY]);
	access->offset = (uintptr_t)offset;
	access->size = size;
	return true;
}
