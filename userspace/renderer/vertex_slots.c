// SPDX-License-Identifier: MIT
#include "renderer/vertex_slots.h"

#include "renderer/state/data_types.h"
#include "renderer/twin.h"
#include "util/macros.h"

/* OES_point_size_array's, which only OpenGL ES 1's headers have. */
#define GL_POINT_SIZE_ARRAY 0x8B9C
#define GL_POINT_SIZE_ARRAY_TYPE 0x898A
#define GL_POINT_SIZE_ARRAY_STRIDE 0x898B
#define GL_POINT_SIZE_ARRAY_POINTER 0x898C
#define GL_POINT_SIZE_ARRAY_BUFFER_BINDING 0x8B9F

struct fixed_array {
	GLenum binding, size, type, stride, pointer, enabled;
	const char *name;
};

#define FIXED_ARRAY(name, size, type)                                        \
	{                                                                    \
		GL_##name##_ARRAY_BUFFER_BINDING, size, type,                \
			GL_##name##_ARRAY_STRIDE, GL_##name##_ARRAY_POINTER, \
			GL_##name##_ARRAY, "GL_" #name "_ARRAY"              \
	}
#define TYPED(name) FIXED_ARRAY(name, 0, GL_##name##_ARRAY_TYPE)
#define SIZED(name) \
	FIXED_ARRAY(name, GL_##name##_ARRAY_SIZE, GL_##name##_ARRAY_TYPE)

static const struct fixed_array fixed_arrays[SLOT_COUNT] = {
	[SLOT_TEXCOORD] = SIZED(TEXTURE_COORD),
	[SLOT_VERTEX] = SIZED(VERTEX),
	[SLOT_NORMAL] = TYPED(NORMAL),
	[SLOT_COLOR] = SIZED(COLOR),
	[SLOT_SECONDARYCOLOR] = SIZED(SECONDARY_COLOR),
	[SLOT_FOGCOORD] = TYPED(FOG_COORD),
	[SLOT_INDEX] = TYPED(INDEX),
	[SLOT_EDGEFLAG] = FIXED_ARRAY(EDGE_FLAG, 0, 0),
	[SLOT_POINTSIZE] = TYPED(POINT_SIZE),
};

static const struct fixed_array *fixed_array(enum vertex_slot slot)
{
	return &fixed_arrays[slot < SLOT_VERTEX ? SLOT_TEXCOORD : slot];
}

GLenum slot_binding_query(enum vertex_slot slot)
{
	return fixed_array(slot)->binding;
}

const char *slot_array_name(enum vertex_slot slot)
{
	return fixed_array(slot)->name;
}

/* Sets an array as it is, which moves it to the bound GL_ARRAY_BUFFER. */
static void respecify(enum vertex_slot slot)
{
	const struct fixed_array *array = fixed_array(slot);
	GLint size = array->size ? mesa_integer(array->size) : 0;
	GLenum type = array->type ? mesa_integer(array->type) : 0;
	GLsizei stride = mesa_integer(array->stride);
	void *pointer = NULL;

	mesa.GetPointerv(array->pointer, &pointer);
	switch (slot) {
	case SLOT_VERTEX:
		mesa.VertexPointer(size, type, stride, pointer);
		break;
	case SLOT_NORMAL:
		mesa.NormalPointer(type, stride, pointer);
		break;
	case SLOT_COLOR:
		mesa.ColorPointer(size, type, stride, pointer);
		break;
	case SLOT_SECONDARYCOLOR:
		mesa.SecondaryColorPointer(size, type, stride, pointer);
		break;
	case SLOT_FOGCOORD:
		mesa.FogCoordPointer(type, stride, pointer);
		break;
	case SLOT_INDEX:
		mesa.IndexPointer(type, stride, pointer);
		break;
	case SLOT_EDGEFLAG:
		mesa.EdgeFlagPointer(stride, pointer);
		break;
	case SLOT_POINTSIZE:
		mesa.PointSizePointerOES(type, stride, pointer);
		break;
	default:
		mesa.TexCoordPointer(size, type, stride, pointer);
	}
}

/* Queries see only the active unit's array. Returns the one that was. */
static GLenum select_unit_of(enum vertex_slot slot)
{
	GLenum active = mesa_integer(GL_CLIENT_ACTIVE_TEXTURE);

	if (slot < SLOT_VERTEX)
		mesa.ClientActiveTexture(GL_TEXTURE0 + slot - SLOT_TEXCOORD);
	return active;
}

GLuint slot_twin(enum vertex_slot slot)
{
	GLenum active;
	GLuint twin;

	if (slot < SLOT_TEXCOORD)
		return mesa_indexed_integer(GL_VERTEX_BINDING_BUFFER, slot);
	active = select_unit_of(slot);
	twin = mesa_integer(slot_binding_query(slot));
	mesa.ClientActiveTexture(active);
	return twin;
}

GLuint slot_twin_in(GLuint array, GLuint index)
{
	GLint twin = 0;

	mesa.GetVertexArrayIndexediv(array, index, GL_VERTEX_BINDING_BUFFER,
				     &twin);
	return twin;
}

static GLint attribute(GLuint index, GLenum pname)
{
	GLint value = 0;

	mesa.GetVertexAttribiv(index, pname, &value);
	return value;
}

static void read_generic(GLuint index, struct array_layout *layout)
{
	void *pointer = NULL;
	GLuint binding, relative_offset;

	layout->enabled = attribute(index, GL_VERTEX_ATTRIB_ARRAY_ENABLED);
	if (!layout->enabled)
		return;
	binding = attribute(index, GL_VERTEX_ATTRIB_BINDING);
	layout->source = slot_generic(binding);
	layout->type = attribute(index, GL_VERTEX_ATTRIB_ARRAY_TYPE);
	layout->components = attribute(index, GL_VERTEX_ATTRIB_ARRAY_SIZE);
	layout->stride =
		mesa_indexed_integer(GL_VERTEX_BINDING_STRIDE, binding);
	layout->divisor =
		mesa_indexed_integer(GL_VERTEX_BINDING_DIVISOR, binding);
	layout->offset =
		(GLuint)mesa_indexed_integer(GL_VERTEX_BINDING_OFFSET, binding);
	relative_offset = attribute(index, GL_VERTEX_ATTRIB_RELATIVE_OFFSET);
	layout->offset += relative_offset;
	layout->has_relative_offset = relative_offset;
	mesa.GetVertexAttribPointerv(index, GL_VERTEX_ATTRIB_ARRAY_POINTER,
				     &pointer);
	layout->pointer = (uintptr_t)pointer;
}

static void read_fixed(enum vertex_slot slot, struct array_layout *layout)
{
	const struct fixed_array *array = fixed_array(slot);
	void *pointer = NULL;

	layout->enabled = mesa.IsEnabled(array->enabled);
	if (!layout->enabled)
		return;
	layout->type = array->type ? mesa_integer(array->type) :
				     GL_UNSIGNED_BYTE;
	if (array->size)
		layout->components = mesa_integer(array->size);
	else
		layout->components = slot == SLOT_NORMAL ? 3 : 1;
	layout->stride = mesa_integer(array->stride);
	mesa.GetPointerv(array->pointer, &pointer);
	layout->offset = layout->pointer = (uintptr_t)pointer;
}

struct array_layout slot_layout(enum vertex_slot slot)
{
	struct array_layout layout = { .source = slot };

	if (slot < SLOT_TEXCOORD) {
		read_generic(slot, &layout);
	} else {
		GLenum active = select_unit_of(slot);

		read_fixed(slot, &layout);
		mesa.ClientActiveTexture(active);
	}
	if (layout.components == GL_BGRA)
		layout.components = 4;
	layout.bytes = element_bits(layout.type, layout.components) / 8;
	/* A binding's stride is the real one. Here 0 means tightly packed. */
	if (slot >= SLOT_TEXCOORD && !layout.stride)
		layout.stride = layout.bytes;
	return layout;
}

static void respecify_generic(GLuint index)
{
	GLint size = attribute(index, GL_VERTEX_ATTRIB_ARRAY_SIZE);
	GLenum type = attribute(index, GL_VERTEX_ATTRIB_ARRAY_TYPE);
	GLsizei stride = attribute(index, GL_VERTEX_ATTRIB_ARRAY_STRIDE);
	void *pointer = NULL;

	mesa.GetVertexAttribPointerv(index, GL_VERTEX_ATTRIB_ARRAY_POINTER,
				     &pointer);
	if (attribute(index, GL_VERTEX_ATTRIB_ARRAY_INTEGER))
		mesa.VertexAttribIPointer(index, size, type, stride, pointer);
	else
		mesa.VertexAttribPointer(
			index, size, type,
			attribute(index, GL_VERTEX_ATTRIB_ARRAY_NORMALIZED),
			stride, pointer);
}

static void move_slot(enum vertex_slot slot, GLuint twin)
{
	if (slot < SLOT_TEXCOORD) {
		GLint64 offset = 0;

		mesa.GetInteger64i_v(GL_VERTEX_BINDING_OFFSET, slot, &offset);
		mesa.BindVertexBuffer(
			slot, twin, offset,
			mesa_indexed_integer(GL_VERTEX_BINDING_STRIDE, slot));
		/* ES's default array refuses; there a slot is one attribute's. */
		if (mesa.GetError() != GL_NO_ERROR)
			respecify_generic(slot);
	} else {
		GLenum active = select_unit_of(slot);

		respecify(slot);
		mesa.ClientActiveTexture(active);
	}
}

/*
 * Only deleting a buffer takes it from a slot and keeps the slot's offset. So the
 * slots are moved to a decoy, which is then deleted.
 */
void slots_detach(uint32_t slots)
{
	GLuint decoy = twin_create();

	mesa.BindBuffer(GL_ARRAY_BUFFER, decoy);
	for (enum vertex_slot slot = 0; slot < SLOT_COUNT; slot++)
		if (slots & BIT(slot))
			move_slot(slot, decoy);
	twin_destroy(decoy);
}
