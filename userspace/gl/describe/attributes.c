// SPDX-License-Identifier: MIT
#include "gl/describe/attributes.h"

#include <stdlib.h>

#include "renderer/images/texture_targets.h"

#define MAYBE_READ (ACCESS_READ | ACCESS_UNSURE)

/* A vertex array's details. Most use few slots, and a draw touches them all. */
struct layouts {
	size_t count;
	struct array_layout at[];
};

NOINLINE static const struct array_layout *
learn_layout(struct vertex_array *array, enum vertex_slot slot)
{
	struct layouts *layouts = array->object.details;
	size_t count = ALIGN_UP(slot + 1, 4);

	if (!layouts || layouts->count < count) {
		layouts =
			realloc(layouts, sizeof(*layouts) +
						 count * sizeof(*layouts->at));
		if (!layouts)
			return NULL;
		layouts->count = count;
		array->object.details = layouts;
	}
	layouts->at[slot] = slot_layout(slot);
	array->known_layouts |= BIT(slot);
	return &layouts->at[slot];
}

static const struct array_layout *known_layout(const struct vertex_array *array,
					       enum vertex_slot slot)
{
	const struct layouts *layouts = array->object.details;

	return &layouts->at[slot];
}

/* NULL unless the array is enabled. It is good until the next call. */
static const struct array_layout *layout_of(struct context *ctx,
					    enum vertex_slot slot)
{
	struct vertex_array *array = ctx->vertex_array;
	const struct array_layout *layout = array->known_layouts & BIT(slot) ?
						    known_layout(array, slot) :
						    learn_layout(array, slot);

	if (!layout)
		description_omit(ctx, OMITS_ANYTHING);
	// NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Branch): it was just set.
	return layout && layout->enabled ? layout : NULL;
}

/* In a compatibility context, attribute 0 and the position are the same input. */
static enum vertex_slot resolve_alias(struct context *ctx,
				      enum vertex_slot slot)
{
	if (ctx->es || ctx->core ||
	    (slot != SLOT_GENERIC && slot != SLOT_VERTEX))
		return slot;
	return layout_of(ctx, SLOT_GENERIC) ? SLOT_GENERIC : SLOT_VERTEX;
}

void describe_attribute(struct context *ctx, enum vertex_slot slot,
			const char *name, unsigned int flags)
{
	const struct array_layout *layout;
	const struct buffer *buffer;
	struct buffer_access *access;

	slot = resolve_alias(ctx, slot);
	layout = layout_of(ctx, slot);
	if (!layout || layout->source == SLOT_NONE)
		return;
	buffer = ctx->vertex_array->slots[layout->source];
	access = description_add_buffer(ctx, ROUTE_ATTRIBUTE, flags, buffer);
	access->name = name;
	if (slot < SLOT_TEXCOORD)
		access->slot = slot - SLOT_GENERIC;
	else if (!name)
		access->name = slot_array_name(slot);
	access->offset = buffer ? layout->offset : layout->pointer;
	access->format = (struct vertex_format){
		.type = layout->type,
		.components = layout->components,
		.bytes = layout->bytes,
		.stride = layout->stride,
		.divisor = layout->divisor,
	};
}

static bool context_has_slot(const struct context *ctx, enum vertex_slot slot)
{
	if (slot < SLOT_TEXCOORD)
		return !ctx->es1;
	if (slot == SLOT_POINTSIZE)
		return ctx->es1;
	return ctx->es1 ? slot <= SLOT_COLOR : has_fixed_functions(ctx);
}

/* 0 if the fixed functions do not read it. */
static unsigned int fixed_flags(struct context *ctx, enum vertex_slot slot,
				bool fixed_fragments)
{
	const struct pipeline_state *state = description_pipeline(ctx);
	/* A fragment shader may ignore what the fixed functions pass to it. */
	unsigned int passed_on = fixed_fragments ? ACCESS_READ : MAYBE_READ;
	struct fixed_unit unit;

	switch (slot) {
	case SLOT_VERTEX:
	case SLOT_POINTSIZE:
		return ACCESS_READ;
	case SLOT_NORMAL:
		return state->lighting ? passed_on : 0;
	case SLOT_COLOR:
		return !state->lighting || state->color_material ? passed_on :
								   0;
	case SLOT_INDEX:
		return 0;
	default:
		break;
	}
	if (slot > SLOT_VERTEX || !fixed_fragments)
		return MAYBE_READ;
	unit = description_fixed_unit(ctx, slot - SLOT_TEXCOORD);
	if (unit.target == TEXTURE_TARGET_COUNT)
		return 0;
	return unit.generates_coordinates ? MAYBE_READ : ACCESS_READ;
}

void describe_fixed_attributes(struct context *ctx, bool fixed_fragments)
{
	for (enum vertex_slot slot = SLOT_TEXCOORD; slot < SLOT_COUNT; slot++) {
		unsigned int flags;

		if (!context_has_slot(ctx, slot) ||
		    !layout_of(ctx, resolve_alias(ctx, slot)))
			continue;
		flags = fixed_flags(ctx, slot, fixed_fragments);
		if (flags)
			describe_attribute(ctx, slot, NULL, flags);
	}
}

void describe_enabled_attributes(struct context *ctx, unsigned int flags)
{
	for (enum vertex_slot slot = 0; slot < SLOT_COUNT; slot++)
		if (context_has_slot(ctx, slot) &&
		    resolve_alias(ctx, slot) == slot)
			describe_attribute(ctx, slot, NULL, flags);
}

/* A layout that it would set again stays, whether the command failed or not. */
void description_note_pointer(struct context *ctx, GLuint index, GLint size,
			      GLenum type, GLsizei stride, const void *pointer)
{
	struct vertex_array *array = ctx->vertex_array;
	enum vertex_slot slot = slot_generic(index);

	if (slot != SLOT_NONE && array->known_layouts & BIT(slot)) {
		const struct array_layout *layout = known_layout(array, slot);

		if (layout->enabled && layout->source == slot &&
		    layout->components == size && layout->type == type &&
		    layout->stride ==
			    (stride ? (GLuint)stride : layout->bytes) &&
		    !layout->has_relative_offset &&
		    layout->offset == (GLuint)(uintptr_t)pointer &&
		    layout->pointer == (uintptr_t)pointer)
			return;
	}
	description_forget_layouts(array);
}
