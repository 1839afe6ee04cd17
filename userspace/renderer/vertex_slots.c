// SPDX-License-Identifier: MIT
#include "renderer/vertex_slots.h"

#include "renderer/twin.h"
#include "util/macros.h"

struct fixed_array {
	GLenum binding, size, type, stride, pointer;
};

#define FIXED_ARRAY(name, size, type)                                       \
	{                                                                   \
		GL_##name##_ARRAY_BUFFER_BINDING, size, type,               \
			GL_##name##_ARRAY_STRIDE, GL_##name##_ARRAY_POINTER \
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
};

static const struct fixed_array *fixed_array(enum vertex_slot slot)
{
	return &fixed_arrays[slot < SLOT_VERTEX ? SLOT_TEXCOORD : slot];
}

GLenum slot_binding_query(enum vertex_slot slot)
{
	return fixed_array(slot)->binding;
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
	default:
		mesa.TexCoordPointer(size, type, stride, pointer);
	}
}

static void move_slot(enum vertex_slot slot, GLuint twin)
{
	if (slot < SLOT_TEXCOORD) {
		GLint64 offset = 0;

		mesa.GetInteger64i_v(GL_VERTEX_BINDING_OFFSET, slot, &offset);
		mesa.BindVertexBuffer(
			slot, twin, offset,
			mesa_indexed_integer(GL_VERTEX_BINDING_STRIDE, slot));
	} else if (slot < SLOT_VERTEX) {
		GLenum active = mesa_integer(GL_CLIENT_ACTIVE_TEXTURE);

		mesa.ClientActiveTexture(GL_TEXTURE0 + slot - SLOT_TEXCOORD);
		respecify(slot);
		mesa.ClientActiveTexture(active);
	} else {
		respecify(slot);
	}
}

/* Only a delete takes the buffer from a slot and keeps the slot's offset. */
void slots_detach(uint32_t slots)
{
	GLuint decoy = twin_create();

	mesa.BindBuffer(GL_ARRAY_BUFFER, decoy);
	for (enum vertex_slot slot = 0; slot < SLOT_COUNT; slot++)
		if (slots & BIT(slot))
			move_slot(slot, decoy);
	twin_destroy(decoy);
}
