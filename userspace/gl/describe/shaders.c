// SPDX-License-Identifier: MIT
#include "gl/describe/shaders.h"

#include "gl/describe/attributes.h"
#include "gl/describe/texture.h"
#include "gl/holders/indexed.h"
#include "gl/objects/bindings.h"
#include "renderer/state/program.h"

#define GRAPHICS_STAGES (BIT(STAGE_COMPUTE) - 1)
#define MAYBE_ANYTHING (ACCESS_READ | ACCESS_WRITE | ACCESS_UNSURE)

struct indexed_route {
	enum access_route route;
	unsigned int flags;
	enum target target;
	GLenum start_query, size_query;
};

#define INDEXED(route, flags, target, name)                     \
	{                                                       \
		route, flags, target, GL_##name##_BUFFER_START, \
			GL_##name##_BUFFER_SIZE                 \
	}

static const struct indexed_route block_routes[] = {
	[RESOURCE_UNIFORM_BLOCK] = INDEXED(ROUTE_UNIFORM_BLOCK, ACCESS_READ,
					   TARGET_UNIFORM, UNIFORM),
	[RESOURCE_STORAGE_BLOCK] = INDEXED(ROUTE_STORAGE_BLOCK, MAYBE_ANYTHING,
					   TARGET_STORAGE, SHADER_STORAGE),
	[RESOURCE_ATOMIC_COUNTERS] = INDEXED(ROUTE_ATOMIC_COUNTERS,
					     MAYBE_ANYTHING, TARGET_ATOMIC,
					     ATOMIC_COUNTER),
};

static const struct indexed_route feedback_route =
	INDEXED(ROUTE_FEEDBACK, ACCESS_WRITE | ACCESS_UNSURE, TARGET_FEEDBACK,
		TRANSFORM_FEEDBACK);

/* What the programs in use leave to something else. */
struct coverage {
	bool vertices, fragments; /* A program has that stage. */
	bool attributes; /* The vertex stage has listed an attribute. */
	bool unknown; /* A program could not be read. */
};

static struct buffer_access *add_indexed(struct context *ctx,
					 const struct indexed_route *route,
					 GLuint index,
					 const struct buffer *buffer)
{
	struct buffer_access *access =
		description_add_buffer(ctx, route->route, route->flags, buffer);

	access->slot = index;
	if (!buffer)
		return access;
	access->offset =
		(GLuint)mesa_indexed_integer(route->start_query, index);
	access->size = (GLuint)mesa_indexed_integer(route->size_query, index);
	/* That is the answer after glBindBufferBase() or glBindBufferOffsetEXT(). */
	if (!access->size && access->offset < (uint64_t)buffer->size)
		access->size = buffer->size - access->offset;
	return access;
}

static void describe_block(struct context *ctx, const struct resource *block)
{
	const struct indexed_route *route = &block_routes[block->type];
	const struct indexed_bindings *bindings = &ctx->indexed[route->target];
	struct buffer_access *access;

	indexed_sync(ctx);
	access = add_indexed(ctx, route, block->slot,
			     block->slot < bindings->size.count ?
				     bindings->buffers[block->slot] :
				     NULL);
	access->name = *block->name ? block->name : NULL;
	access->required_size = block->required_size;
}

static void describe_feedback(struct context *ctx)
{
	const struct feedback *feedback = ctx->feedback;

	if (!feedback->active || mesa_integer(GL_TRANSFORM_FEEDBACK_PAUSED))
		return;
	for (GLuint i = 0; i < FEEDBACK_BINDINGS; i++)
		if (feedback->buffers[i])
			add_indexed(ctx, &feedback_route, i,
				    feedback->buffers[i]);
}

static unsigned int source_flags(const struct resource *resource,
				 unsigned int flags)
{
	struct glsl_flow flow = resource->flow;

	flags &= (flow.reads ? ACCESS_READ : 0) |
		 (flow.writes ? ACCESS_WRITE : 0);
	return flags && !flow.is_plain ? flags | ACCESS_ATOMIC : flags;
}

/* Describes a sampler, an image or a block, which adds at most one access. */
static void describe_resource(struct context *ctx,
			      const struct resource *resource)
{
	const struct growing *buffers = &ctx->description->buffers;
	const struct growing *images = &ctx->description->images;
	size_t buffer = buffers->count, image = images->count;

	if (resource->type == RESOURCE_SAMPLER)
		describe_texture_unit(ctx, resource->slot, resource->target,
				      resource->name);
	else if (resource->type == RESOURCE_IMAGE)
		describe_image_unit(ctx, resource->slot, resource->name);
	else
		describe_block(ctx, resource);

	if (buffers->count > buffer) {
		struct buffer_access *access =
			(struct buffer_access *)buffers->items + buffer;

		access->may_go_unread = !resource->is_always_read;
		access->source_flags = source_flags(resource, access->flags);
		access->has_array = resource->has_array;
	}
	if (images->count > image) {
		struct image_access *access =
			(struct image_access *)images->items + image;

		access->reads_own_texel = resource->reads_own_texel;
		access->may_go_unread = !resource->is_always_read;
		access->source_flags = source_flags(resource, access->flags);
	}
}

static void describe_program(struct context *ctx, struct object *program,
			     uint32_t stages, bool from_arrays,
			     struct coverage *coverage)
{
	struct program_interface *interface;

	if (!program->details)
		program->details = mesa_program_interface(program->name);
	interface = program->details;
	if (!interface) {
		coverage->unknown = true;
		description_omit(ctx, OMITS_PROGRAM);
		return;
	}
	coverage->vertices |= (stages & BIT(STAGE_VERTEX)) &&
			      !interface->lacks_vertex_shader;
	coverage->fragments |= (stages & BIT(STAGE_FRAGMENT)) &&
			       !interface->lacks_fragment_shader;

	for (size_t i = 0; i < interface->count; i++) {
		struct resource *resource = &interface->resources[i];

		if (!(resource->stages & stages))
			continue;
		if (resource->type == RESOURCE_ATTRIBUTE) {
			coverage->attributes = true;
			if (from_arrays)
				describe_attribute(ctx, resource->slot,
						   resource->name, ACCESS_READ);
			continue;
		}
		mesa_update_resource_slot(program->name, resource);
		describe_resource(ctx, resource);
	}
}

static struct coverage describe_programs(struct context *ctx, uint32_t stages,
					 bool from_arrays)
{
	struct object *program = bound_object(ctx, POINT_PROGRAM);
	struct coverage coverage = { 0 };
	const struct object *pipeline;

	if (program)
		describe_program(ctx, program, stages, from_arrays, &coverage);
	if (program || !ctx->scope.names[KIND_PIPELINE].count)
		return coverage;

	pipeline = object_find(ctx, KIND_PIPELINE,
			       mesa_integer(GL_PROGRAM_PIPELINE_BINDING));
	while (pipeline && stages) {
		uint32_t its_stages = 0;

		program = table_get(&pipeline->holds,
				    stage_shaders[__builtin_ctz(stages)]);
		for (enum stage stage = 0; stage < STAGE_COUNT; stage++)
			if (table_get(&pipeline->holds, stage_shaders[stage]) ==
			    program)
				its_stages |= BIT(stage);
		if (program)
			describe_program(ctx, program, its_stages & stages,
					 from_arrays, &coverage);
		stages &= ~its_stages;
	}
	return coverage;
}

static void describe_fixed_textures(struct context *ctx)
{
	/* Texture 0 needs no bind, so unit 0 may be in use from the start. */
	GLuint units = MIN(MAX(ctx->group->unit_reach, 1), FIXED_TEXTURE_UNITS);

	for (GLuint unit = 0; unit < units; unit++) {
		unsigned int target = description_fixed_unit(ctx, unit).target;

		if (target != TEXTURE_TARGET_COUNT)
			describe_texture_unit(ctx, unit, target, NULL);
	}
}

static void describe_fixed_functions(struct context *ctx,
				     struct coverage coverage, bool from_arrays)
{
	const struct pipeline_state *state = description_pipeline(ctx);
	bool fixed_fragments = !coverage.fragments &&
			       !state->arb_fragment_program;

	if ((!coverage.vertices && state->arb_vertex_program) ||
	    (!coverage.fragments && state->arb_fragment_program))
		description_omit(ctx, OMITS_PROGRAM);
	if (fixed_fragments)
		describe_fixed_textures(ctx);
	if (!from_arrays || coverage.attributes)
		return;
	/* A lone fragment shader with no inputs looks like a whole program. */
	if (coverage.vertices)
		describe_attribute(ctx, SLOT_VERTEX, NULL,
				   ACCESS_READ | ACCESS_UNSURE);
	else if (state->arb_vertex_program)
		describe_enabled_attributes(ctx, ACCESS_READ | ACCESS_UNSURE);
	else
		describe_fixed_attributes(ctx, fixed_fragments);
}

void describe_graphics_stages(struct context *ctx, bool from_arrays)
{
	uint32_t stages = GRAPHICS_STAGES;
	struct coverage coverage;

	if (description_pipeline(ctx)->discards)
		stages &= ~BIT(STAGE_FRAGMENT);
	coverage = describe_programs(ctx, stages, from_arrays);
	coverage.fragments |= !(stages & BIT(STAGE_FRAGMENT));
	if (coverage.unknown && from_arrays && !coverage.attributes)
		describe_enabled_attributes(ctx, ACCESS_READ | ACCESS_UNSURE);
	else if (!coverage.unknown && has_fixed_functions(ctx))
		describe_fixed_functions(ctx, coverage, from_arrays);
	describe_feedback(ctx);
}

void describe_compute_stage(struct context *ctx)
{
	describe_programs(ctx, BIT(STAGE_COMPUTE), false);
}

void description_forget_program(struct context *ctx, GLuint name)
{
	struct object *program;

	if (context_inside_begin(ctx, NULL))
		return;
	context_lock(ctx, "glLinkProgram");
	error_mute(ctx);
	program = object_find(ctx, KIND_PROGRAM, name);
	/* After a failed link, a program that is in use draws as it did before. */
	if (program && mesa_program_is_linked(name)) {
		free(program->details);
		/* Its shaders may be detached before the first draw. */
		program->details = mesa_program_interface(name);
	}
	error_unmute(ctx);
	context_leave(ctx);
}
