// SPDX-License-Identifier: MIT
#include "gl/poison/outputs.h"

#include <stdlib.h>

#include "gl/core/undefined.h"
#include "gl/describe/pixels.h"
#include "gl/poison/attempt.h"
#include "renderer/images/capture.h"
#include "renderer/state/data_types.h"

static void set_picture(struct output *output,
			const struct pixel_layout *layout)
{
	size_t channel_bytes = element_bits(layout->type, 1) / 8;
	bool is_packed = element_bits(layout->type, 2) / 8 == channel_bytes;

	output->is_picture = true;
	output->width = layout->width;
	output->height = layout->height;
	output->depth = layout->depth;
	output->pixel_bytes = pixel_bits(layout->format, layout->type) / 8;
	output->row_bytes = pixel_row_bytes(layout);
	output->slice_bytes =
		output->row_bytes * (layout->image_height ?: layout->height);
	output->channels =
		output->pixel_bytes / (is_packed ? 1 : channel_bytes);
	output->is_floating = layout->type == GL_FLOAT;
	output->is_bgr = layout->format == GL_BGR || layout->format == GL_BGRA;
}

/* NULL if the pixels did not fit in their buffer. */
static const void *address_of(const struct context *ctx,
			      const struct buffer_access *access)
{
	const struct buffer *buffer = ctx->bound[TARGET_PACK];

	if (!buffer)
		return (const void *)(uintptr_t)access->offset;
	if (access->offset > access->buffer.size ||
	    access->size > access->buffer.size - access->offset)
		return NULL;
	return buffer->store->memory.data + access->offset;
}

void output_read_back(struct context *ctx)
{
	const struct operation *operation;
	const struct buffer_access *access;
	struct output output;

	if (!outputs_are_observed())
		return;
	operation = &ctx->description->operation;
	if (!operation->pixels || operation->buffer_count != 1 ||
	    !operation->buffers->size)
		return;
	access = operation->buffers;
	output = output_of_bytes(ctx->command, address_of(ctx, access),
				 access->size);
	if (pixel_bits(operation->pixels->format, operation->pixels->type) >= 8)
		set_picture(&output, operation->pixels);
	if (output.data)
		observer->output(&output);
}

static void send_frame(struct context *ctx, GLsizei width, GLsizei height)
{
	struct mesa_profile profile = profile_of(ctx);
	struct output output = { .command = ctx->command, .is_frame = true };
	unsigned char *pixels = calloc((size_t)width * height, 4);

	if (!pixels)
		return;
	if (!ctx->es1)
		ctx->stale |= BIT(TARGET_PACK);
	if (mesa_capture_surface(&profile, width, height, pixels)) {
		/* A window's alpha is seldom shown, and often left alone. */
		for (size_t i = 0; i < (size_t)width * height; i++)
			pixels[4 * i + 3] = 0xff;
		output.data = pixels;
		set_picture(&output,
			    &(struct pixel_layout){ .format = GL_RGBA,
						    .type = GL_UNSIGNED_BYTE,
						    .width = width,
						    .height = height,
						    .depth = 1 });
		observer->output(&output);
	}
	free(pixels);
}

void output_frame(const char *command, GLsizei width, GLsizei height)
{
	struct attempt attempt = { .command = command };
	struct context *ctx = outputs_are_observed() && width && height ?
				      attempt_nothing(&attempt) :
				      NULL;

	if (!ctx)
		return;
	send_frame(ctx, width, height);
	attempt_end(ctx, &attempt);
}
