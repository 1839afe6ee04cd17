/* SPDX-License-Identifier: MIT */
/*
 * Puts together the operation of gl/operation.h for one command, and sends it.
 *
 * A generated wrapper calls description_begin(), one of this folder's describe_*()
 * functions, and description_end(), all before the command itself. Which objects
 * are bound comes from our records. The rest is asked of Mesa, and what seldom
 * changes is remembered until a wrapper says that it may have.
 */
#ifndef GEMGL_GL_DESCRIBE_DESCRIPTION_H
#define GEMGL_GL_DESCRIBE_DESCRIPTION_H

#include "gl/buffers/access.h"
#include "renderer/state/framebuffer.h"
#include "renderer/state/pipeline.h"

/* The colour attachments, then depth and stencil. */
#define ATTACHMENT_POINTS (MAX_DRAW_BUFFERS + 2)

/* An array that grows, and is used again for each operation. */
struct growing {
	void *items;
	size_t count, room;
};

/* A framebuffer object's part in the last draw, and so in the next. */
struct drawn_attachments {
	uint64_t object_changes; /* The group's, when these were described. */
	unsigned int omissions;
	struct observed framebuffer;
	size_t count;
	struct image_access images[ATTACHMENT_POINTS];
};

/* What Mesa has said of the context's state. */
struct known_state {
	bool has_pipeline, has_attachments;
	uint32_t has_units, has_parts; /* A bit for each element of these: */
	struct fixed_unit units[FIXED_TEXTURE_UNITS];
	struct attached_part
		parts[ATTACHMENT_POINTS]; /* The draw framebuffer's. */
	struct pipeline_state pipeline;
	struct drawn_attachments attachments;
};

struct description {
	struct mesa_profile profile;
	struct known_state known;
	/* Once the context has used these, any later draw may. */
	bool several_viewports, image_handles;

	struct operation operation;
	struct draw draw;
	struct pixel_layout pixels;
	struct growing buffers, images, batches;
	/* What is left out of the operation is written here, and never read. */
	struct {
		struct buffer_access buffer;
		struct image_access image;
		struct batch batch;
	} omitted;
};

/* It does nothing unless operations are described. False without memory. */
bool description_init(struct context *ctx, const struct mesa_profile *profile);
void description_fini(struct context *ctx);

/*
 * The current context, locked and with Mesa's errors muted, or NULL to describe
 * nothing. @listed: a display list would record the command.
 */
struct context *description_begin(const char *command, enum operation_type type,
				  bool listed);
/* Sends the operation if the command is @valid, as far as is known. */
void description_end(struct context *ctx, bool valid);

/* Each result is good until the next one of its type is added. */
struct buffer_access *description_add_buffer(struct context *ctx,
					     enum access_route route,
					     unsigned int flags,
					     const struct buffer *buffer);
struct image_access *description_add_image(struct context *ctx);
struct batch *description_add_batch(struct context *ctx);

static inline void description_omit(struct context *ctx, enum omissions what)
{
	ctx->description->operation.omissions |= what;
}

static inline void description_shift(struct context *ctx, int64_t x, int64_t y)
{
	struct operation *operation = &ctx->description->operation;

	operation->shift.is_exact = true;
	operation->shift.x = x;
	operation->shift.y = y;
}

const struct pipeline_state *description_pipeline(struct context *ctx);
struct fixed_unit description_fixed_unit(struct context *ctx, GLuint unit);

static inline bool has_fixed_functions(const struct context *ctx)
{
	return ctx->es1 || (!ctx->es && !ctx->core);
}

static inline void description_note_viewports(struct context *ctx)
{
	ctx->description->several_viewports = true;
}

static inline void description_note_image_handle(struct context *ctx)
{
	ctx->description->image_handles = true;
}

/* After a command that may have changed any of struct known_state. */
static inline void description_forget_state(struct context *ctx)
{
	struct known_state *known = &ctx->description->known;

	known->has_pipeline = false;
	known->has_attachments = false;
	known->has_units = 0;
	known->has_parts = 0;
}

#endif
