// SPDX-License-Identifier: MIT
#include "gl/describe/draw.h"

#include <string.h>

#include "gl/describe/attributes.h"
#include "gl/describe/framebuffer.h"
#include "gl/describe/shaders.h"
#include "gl/draw/render.h"
#include "gl/objects/ordering.h"

/* Linux maps nothing below this, so a smaller pointer is a mistaken offset. */
#define LOWEST_ADDRESS 65536

struct arrays_command {
	GLuint count, instance_count, first, base_instance;
};

struct elements_command {
	GLuint count, instance_count, first_index;
	GLint base_vertex;
	GLuint base_instance;
};

/* Copies from what an access reaches. False if that lies outside its buffer. */
static bool fetch(const struct buffer_access *access, uint64_t at, void *to,
		  size_t size)
{
	uint64_t start = access->offset + at;

	if (!access->contents || start < at || start > access->buffer.size ||
	    size > access->buffer.size - start)
		return false;
	memcpy(to, (const char *)access->contents + start, size);
	return true;
}

static struct buffer_access *add_range(struct context *ctx,
				       enum access_route route,
				       enum target target, uint64_t offset,
				       uint64_t size)
{
	struct buffer_access *access = description_add_buffer(
		ctx, route, ACCESS_READ, ctx->bound[target]);

	access->offset = offset;
	access->size = size;
	return access;
}

static bool add_direct_batches(struct context *ctx,
			       const struct draw_call *call)
{
	if (call->form == DRAW_MANY && call->draw_count &&
	    (!call->counts ||
	     (call->indexed ? !call->index_lists : !call->firsts)))
		return false;
	for (GLsizei i = 0; i < call->draw_count; i++) {
		GLsizei count = call->counts ? call->counts[i] : call->count;
		GLint first = call->firsts ? call->firsts[i] : call->first;
		GLenum mode = call->mode;

		if (count < 0 || first < 0)
			return false;
		if (call->modes)
			memcpy(&mode,
			       (const char *)call->modes +
				       (ptrdiff_t)i * call->mode_stride,
			       sizeof(mode));
		*description_add_batch(ctx) = (struct batch){
			.mode = mode,
			.count = count,
			.first = first,
			.index_offset =
				(uintptr_t)(call->index_lists ?
						    call->index_lists[i] :
						    call->indices),
			.base_vertex = call->base_vertices ?
					       call->base_vertices[i] :
					       call->base_vertex,
			.instance_count = call->instance_count,
			.base_instance = call->base_instance,
		};
	}
	return true;
}

static void add_indirect_batch(struct context *ctx,
			       const struct draw_call *call,
			       const void *command)
{
	const struct elements_command *elements = command;
	const struct arrays_command *arrays = command;
	struct batch *batch = description_add_batch(ctx);

	if (call->indexed)
		*batch = (struct batch){
			.mode = call->mode,
			.count = elements->count,
			.index_offset = (uint64_t)elements->first_index *
					ctx->description->draw.index_size,
			.base_vertex = elements->base_vertex,
			.instance_count = elements->instance_count,
			.base_instance = elements->base_instance,
		};
	else
		*batch = (struct batch){
			.mode = call->mode,
			.count = arrays->count,
			.first = arrays->first,
			.instance_count = arrays->instance_count,
			.base_instance = arrays->base_instance,
		};
}

static GLuint indirect_count(struct context *ctx, const struct draw_call *call)
{
	const struct buffer_access *access;
	GLuint count = 0;

	if (call->form != DRAW_INDIRECT_COUNT)
		return call->draw_count;
	access = add_range(ctx, ROUTE_DRAW_COUNT, TARGET_PARAMETER,
			   call->count_offset, sizeof(count));
	fetch(access, 0, &count, sizeof(count));
	return MIN(count, (GLuint)call->draw_count);
}

static void add_indirect_batches(struct context *ctx,
				 const struct draw_call *call)
{
	union {
		struct arrays_command arrays;
		struct elements_command elements;
	} command;
	size_t size = call->indexed ? sizeof(command.elements) :
				      sizeof(command.arrays);
	uint64_t stride = call->stride ? (uint64_t)call->stride : size;
	GLuint count = indirect_count(ctx, call);
	struct buffer_access *access =
		add_range(ctx, ROUTE_INDIRECT, TARGET_DRAW_INDIRECT,
			  (uintptr_t)call->indirect,
			  count ? (count - 1) * stride + size : 0);
	/* Only a compatibility context takes them from the program's memory. */
	bool in_memory = !ctx->bound[TARGET_DRAW_INDIRECT] && !ctx->es &&
			 !ctx->core && call->form == DRAW_INDIRECT &&
			 access->offset >= LOWEST_ADDRESS &&
			 !(stride % sizeof(GLuint));

	access->format.bytes = size;
	access->format.stride = stride;
	for (GLuint i = 0; i < count; i++) {
		if (in_memory)
			memcpy(&command,
			       (const char *)call->indirect + i * stride, size);
		else if (!fetch(access, i * stride, &command, size))
			return;
		add_indirect_batch(ctx, call, &command);
	}
}

static void describe_indices(struct context *ctx)
{
	const struct pipeline_state *state = description_pipeline(ctx);
	const struct growing *batches = &ctx->description->batches;
	struct draw *draw = &ctx->description->draw;
	uint64_t start = UINT64_MAX, end = 0;
	struct buffer_access *access;

	for (size_t i = 0; i < batches->count; i++) {
		const struct batch *batch =
			(const struct batch *)batches->items + i;
		uint64_t bytes = (uint64_t)batch->count * draw->index_size;

		if (!batch->count || !batch->instance_count)
			continue;
		start = MIN(start, batch->index_offset);
		end = MAX(end,
			  batch->index_offset +
				  MIN(bytes, UINT64_MAX - batch->index_offset));
	}
	access = description_add_buffer(ctx, ROUTE_INDICES, ACCESS_READ,
					ctx->vertex_array->element);
	access->offset = MIN(start, end);
	access->size = end - access->offset;

	draw->restarts = state->restarts || state->restarts_at_largest;
	draw->restart_index = state->restarts_at_largest ?
				      UINT32_MAX >>
					      (32 - 8 * draw->index_size) :
				      state->restart_index;
}

/* 0 for a type that indices cannot have. */
static uint32_t index_size(GLenum type)
{
	switch (type) {
	case GL_UNSIGNED_BYTE:
		return 1;
	case GL_UNSIGNED_SHORT:
		return 2;
	case GL_UNSIGNED_INT:
		return 4;
	default:
		return 0;
	}
}

bool describe_draw(struct context *ctx, const struct draw_call *call)
{
	struct description *description = ctx->description;

	description->operation.draw = &description->draw;
	description->draw = (struct draw){
		.index_size = index_size(call->index_type),
		.min_index = call->min_index,
		.max_index = call->max_index,
	};
	if (call->draw_count < 0 || call->instance_count < 0 ||
	    call->stride < 0 ||
	    (call->indexed && !description->draw.index_size))
		return false;

	if (call->form == DRAW_INDIRECT || call->form == DRAW_INDIRECT_COUNT)
		add_indirect_batches(ctx, call);
	else if (!add_direct_batches(ctx, call))
		return false;
	if (call->form == DRAW_FEEDBACK)
		description_omit(ctx, OMITS_VERTICES);
	if (call->indexed)
		describe_indices(ctx);

	if (description->operation.compiled) {
		describe_enabled_attributes(ctx, ACCESS_READ);
		return true;
	}
	describe_graphics_stages(ctx, true);
	describe_drawn_attachments(ctx);
	return true;
}

bool describe_immediate_draw(struct context *ctx, enum omissions omissions)
{
	if (ctx->description->operation.compiled || !has_fixed_functions(ctx))
		return false;
	description_omit(ctx, omissions);
	describe_graphics_stages(ctx, false);
	describe_drawn_attachments(ctx);
	return true;
}

bool describe_dispatch(struct context *ctx, GLuint x, GLuint y, GLuint z)
{
	struct operation *operation = &ctx->description->operation;

	if (operation->compiled)
		return false;
	operation->work_groups[0] = x;
	operation->work_groups[1] = y;
	operation->work_groups[2] = z;
	describe_compute_stage(ctx);
	return true;
}

bool describe_indirect_dispatch(struct context *ctx, GLintptr offset)
{
	GLuint groups[3] = { 0 };

	fetch(add_range(ctx, ROUTE_INDIRECT, TARGET_DISPATCH_INDIRECT, offset,
			sizeof(groups)),
	      0, groups, sizeof(groups));
	return describe_dispatch(ctx, groups[0], groups[1], groups[2]);
}

void describe_outcome(struct context *ctx, const char *command)
{
	if (!observer->wants(SYNC_OUTCOME, ctx))
		return;
	render_finish(ctx);
	ordering_tell(command, SYNC_OUTCOME);
}
