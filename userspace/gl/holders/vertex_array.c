// SPDX-License-Identifier: MIT
#include "gl/holders/vertex_array.h"

#include "gl/buffers/buffer.h"
#include "gl/core/command.h"
#include "gl/holders/container.h"
#include "gl/objects/deletion.h"
#include "renderer/bindings.h"

void vertex_arrays_generated(struct context *ctx, GLsizei n,
			     const GLuint *names)
{
	containers_add(ctx, KIND_VERTEX_ARRAY, n, names,
		       mesa_delete_vertex_arrays);
}

void vertex_array_set_slot(struct context *ctx, struct vertex_array *array,
			   enum vertex_slot slot, struct buffer *buffer)
{
	if (buffer)
		array->occupied |= BIT(slot);
	else
		array->occupied &= ~BIT(slot);
	buffer_assign(ctx->group, &array->slots[slot], buffer);
}

void vertex_array_attach(struct context *ctx, struct vertex_array *array,
			 enum vertex_slot slot, struct buffer *buffer)
{
	if (!array || slot == SLOT_NONE)
		return;
	array->known_layouts = 0;
	vertex_array_set_slot(ctx, array, slot, buffer);
}

static void set_element_stale(struct context *ctx, struct vertex_array *array,
			      bool stale)
{
	ctx->stale_elements += stale - array->element_stale;
	array->element_stale = stale;
}

void vertex_array_attach_element(struct context *ctx,
				 struct vertex_array *array,
				 struct buffer *buffer)
{
	if (!array)
		return;
	buffer_assign(ctx->group, &array->element, buffer);
	set_element_stale(ctx, array, false);
}

void vertex_array_copy_slots(struct context *ctx, struct vertex_array *to,
			     const struct vertex_array *from)
{
	for (uint32_t slots = to->occupied | from->occupied; slots;
	     slots &= slots - 1) {
		enum vertex_slot slot = __builtin_ctz(slots);

		vertex_array_attach(ctx, to, slot, from->slots[slot]);
	}
}

void vertex_array_empty(struct context *ctx, struct vertex_array *array)
{
	while (array->occupied)
		vertex_array_attach(ctx, array, __builtin_ctz(array->occupied),
				    NULL);
	buffer_assign(ctx->group, &array->element, NULL);
}

/*
 * While an array is current, the context's @stale says whether Mesa lacks its
 * element buffer. At other times its own @element_stale does.
 */
void vertex_array_switch(struct context *ctx, struct vertex_array *array)
{
	if (unlikely(ctx->stale & BIT(TARGET_ELEMENT))) {
		set_element_stale(ctx, ctx->vertex_array, true);
		ctx->stale &= ~BIT(TARGET_ELEMENT);
	}
	ctx->vertex_array = array;
	if (unlikely(ctx->stale_elements) && array->element_stale) {
		set_element_stale(ctx, array, false);
		ctx->stale |= BIT(TARGET_ELEMENT);
	}
}

static inline void bind(struct context *ctx, GLuint name)
{
	struct vertex_array *array = vertex_array_find(ctx, name);

	if (likely(array))
		vertex_array_switch(ctx, array);
	mesa_bind_vertex_array(name);
}

COLD static void bind_unless_inside_begin(struct context *ctx, GLuint name)
{
	if (!context_inside_begin(ctx, "glBindVertexArray"))
		bind(ctx, name);
}

void vertex_array_bind(struct context *ctx, GLuint name)
{
	if (unlikely(ctx->maybe_inside_begin))
		bind_unless_inside_begin(ctx, name);
	else
		bind(ctx, name);
}

void vertex_arrays_deleted(struct context *ctx, GLsizei n, const GLuint *names)
{
	for (GLsizei i = 0; names && i < n; i++) {
		struct vertex_array *array =
			names[i] ? vertex_array_find(ctx, names[i]) : NULL;

		if (array) {
			if (array == ctx->vertex_array)
				vertex_array_switch(ctx,
						    &ctx->default_vertex_array);
			set_element_stale(ctx, array, false);
			vertex_array_empty(ctx, array);
		}
		object_deleting(ctx, KIND_VERTEX_ARRAY, names[i]);
	}
}

void vertex_arrays_fini(struct context *ctx)
{
	table_for_each(entry, &ctx->scope.names[KIND_VERTEX_ARRAY])
		vertex_array_empty(ctx, entry->value);
	vertex_array_empty(ctx, &ctx->default_vertex_array);
	free(ctx->default_vertex_array.object.details);
}

void vertex_array_bound_many(struct context *ctx, struct vertex_array *array,
			     GLuint first, GLsizei count)
{
	for (GLuint i = first;
	     array && i < GENERIC_SLOTS && (int64_t)(i - first) < count; i++) {
		GLuint twin;

		error_mute(ctx);
		twin = array == ctx->vertex_array ?
			       slot_twin(slot_generic(i)) :
			       slot_twin_in(array->object.name, i);
		if (error_unmute(ctx))
			vertex_array_attach(ctx, array, slot_generic(i),
					    buffer_of_twin(ctx, twin));
	}
}

NOINLINE void vertex_array_read_back(struct context *ctx,
				     struct vertex_array *array,
				     enum vertex_slot slot)
{
	GLuint twin;

	if (!array || slot == SLOT_NONE)
		return;
	error_mute(ctx);
	mesa_bind_vertex_array(array->object.name);
	twin = slot_twin(slot);
	mesa_bind_vertex_array(ctx->vertex_array->object.name);
	if (error_unmute(ctx))
		vertex_array_attach(ctx, array, slot,
				    buffer_of_twin(ctx, twin));
}

void vertex_array_interleaved(struct context *ctx)
{
	const enum vertex_slot slots[] = { vertex_active_texcoord(ctx),
					   SLOT_COLOR, SLOT_NORMAL,
					   SLOT_VERTEX };

	for (size_t i = 0; i < ARRAY_SIZE(slots); i++)
		vertex_array_read_back(ctx, ctx->vertex_array, slots[i]);
}

void vertex_array_detach(struct context *ctx, struct buffer *buffer)
{
	struct vertex_array *array = ctx->vertex_array;
	uint32_t detached = 0;

	for (uint32_t slots = array->occupied; slots; slots &= slots - 1) {
		enum vertex_slot slot = __builtin_ctz(slots);

		if (array->slots[slot] == buffer) {
			detached |= BIT(slot);
			vertex_array_attach(ctx, array, slot, NULL);
		}
	}
	/* If nothing else holds it, deleting the twin will tell Mesa. */
	if (detached && buffer->refs > 1) {
		error_mute(ctx);
		slots_detach(detached);
		error_unmute(ctx);
		ctx->stale |= BIT(TARGET_ARRAY);
	}
}
