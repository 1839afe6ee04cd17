// SPDX-License-Identifier: MIT
#include "gl/poison/draws.h"

#include "gl/buffers/poison.h"
#include "gl/buffers/store.h"
#include "gl/buffers/use.h"
#include "gl/core/command.h"
#include "renderer/state/data_types.h"

#define WORD sizeof(GLuint)

/* False if they lie outside the bound buffer. Mesa refuses the command then. */
static bool fetch(struct context *ctx, enum target target, uint64_t offset,
		  GLuint *words, size_t count)
{
	const struct buffer *buffer = ctx->bound[target];

	if (!buffer || offset > (uint64_t)buffer->size ||
	    count * WORD > buffer->size - offset)
		return false;
	use_await(ctx, buffer->store);
	store_clear_to(buffer->store, offset + count * WORD);
	memcpy(words, buffer->store->memory.data + offset, count * WORD);
	return true;
}

/* The work is the product of the counts. */
static bool is_endless(const GLuint *counts, size_t count)
{
	bool large = false;

	for (size_t i = 0; i < count; i++) {
		if (!counts[i])
			return false;
		large |= counts[i] >= LEAST_POISON_WORD;
	}
	return large;
}

static bool has_poisoned_command(struct context *ctx,
				 const struct draw_call *call)
{
	uint64_t stride = (GLuint)call->stride ?: (4 + call->indexed) * WORD;
	GLuint commands = MAX(call->draw_count, 0), counts[2];
	bool poisoned = false;

	if (call->form == DRAW_INDIRECT_COUNT &&
	    fetch(ctx, TARGET_PARAMETER, call->count_offset, counts, 1))
		commands = MIN(commands, counts[0]);
	/* Each command begins with its vertices and its instances. */
	for (GLuint i = 0; !poisoned && i < commands &&
			   fetch(ctx, TARGET_DRAW_INDIRECT,
				 (uintptr_t)call->indirect + i * stride, counts,
				 ARRAY_SIZE(counts));
	     i++)
		poisoned = is_endless(counts, ARRAY_SIZE(counts));
	return poisoned;
}

static bool has_poisoned_indices(const struct buffer *buffer,
				 const struct draw_call *call)
{
	uint64_t index_size = element_bits(call->index_type, 1) / 8;

	if (call->form == DRAW_MANY && !(call->counts && call->index_lists))
		return false;
	for (GLsizei i = 0; i < call->draw_count; i++) {
		GLsizei count = call->counts ? call->counts[i] : call->count;
		const void *offset = call->counts ? call->index_lists[i] :
						    call->indices;

		if (count > 0 && (uintptr_t)offset < (uint64_t)buffer->size &&
		    store_has_poison(buffer->store, (uintptr_t)offset,
				     count * index_size))
			return true;
	}
	return false;
}

/* Mesa keeps indices within a buffer, but knows no end of the program's memory. */
static bool reads_client_memory(struct context *ctx)
{
	bool found = false;

	error_mute(ctx);
	for (enum vertex_slot slot = 0; !found && slot < SLOT_COUNT; slot++) {
		struct array_layout layout = slot_layout(slot);

		found = layout.enabled && layout.source != SLOT_NONE &&
			!ctx->vertex_array->slots[layout.source];
	}
	error_unmute(ctx);
	return found;
}

bool draw_is_poisoned(struct context *ctx, const struct draw_call *call)
{
	const struct buffer *indices = ctx->vertex_array->element;
	bool poisoned;

	if (context_inside_begin(ctx, NULL))
		return false;
	context_lock(ctx, "a draw");
	if (call->form == DRAW_INDIRECT || call->form == DRAW_INDIRECT_COUNT)
		poisoned = has_poisoned_command(ctx, call);
	else
		poisoned = !ctx->core && indices &&
			   has_poisoned_indices(indices, call) &&
			   reads_client_memory(ctx);
	context_leave(ctx);
	return poisoned;
}

bool dispatch_is_poisoned(struct context *ctx, GLintptr offset)
{
	GLuint groups[3];
	bool poisoned;

	context_lock(ctx, "glDispatchComputeIndirect");
	poisoned = fetch(ctx, TARGET_DISPATCH_INDIRECT, offset, groups,
			 ARRAY_SIZE(groups)) &&
		   is_endless(groups, ARRAY_SIZE(groups));
	context_leave(ctx);
	return poisoned;
}
