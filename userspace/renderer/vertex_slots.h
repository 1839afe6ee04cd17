/* SPDX-License-Identifier: MIT */
/* The places in a vertex array that can hold a vertex buffer. */
#ifndef GEMGL_RENDERER_VERTEX_SLOTS_H
#define GEMGL_RENDERER_VERTEX_SLOTS_H

#include <stdint.h>

#include "renderer/mesa.h"

#define GENERIC_SLOTS 16
#define TEXCOORD_SLOTS 8

enum vertex_slot {
	SLOT_GENERIC,
	SLOT_TEXCOORD = SLOT_GENERIC + GENERIC_SLOTS,
	SLOT_VERTEX = SLOT_TEXCOORD + TEXCOORD_SLOTS,
	SLOT_NORMAL,
	SLOT_COLOR,
	SLOT_SECONDARYCOLOR,
	SLOT_FOGCOORD,
	SLOT_INDEX,
	SLOT_EDGEFLAG,
	SLOT_POINTSIZE,
	SLOT_COUNT,
	SLOT_NONE = SLOT_COUNT,
};

static inline enum vertex_slot slot_generic(GLuint index)
{
	return index < GENERIC_SLOTS ? SLOT_GENERIC + index : SLOT_NONE;
}

static inline enum vertex_slot slot_texcoord(GLenum unit)
{
	return unit - GL_TEXTURE0 < TEXCOORD_SLOTS ?
		       SLOT_TEXCOORD + (unit - GL_TEXTURE0) :
		       SLOT_NONE;
}

/* The query for the buffer in a slot from SLOT_TEXCOORD on. */
GLenum slot_binding_query(enum vertex_slot slot);
/* What a slot of the current vertex array holds. */
GLuint slot_twin(enum vertex_slot slot);
/* The same for a generic slot of another array. */
GLuint slot_twin_in(GLuint array, GLuint index);

/* One array of the current vertex array, generic or fixed-function. */
struct array_layout {
	bool enabled;
	bool has_relative_offset; /* Its format adds a part of @offset. */
	uint8_t source; /* The slot whose buffer it reads. */
	uint8_t bytes;
	uint16_t type, components;
	GLuint stride, divisor;
	uint64_t offset; /* In that buffer. */
	uintptr_t pointer; /* What Mesa reads if there is no buffer. */
};

/* It may leave errors behind. */
struct array_layout slot_layout(enum vertex_slot slot);
/* "GL_COLOR_ARRAY" and so on, for a slot from SLOT_TEXCOORD on. */
const char *slot_array_name(enum vertex_slot slot);

/*
 * Empties slots of the current vertex array as deleting their buffer would,
 * though the twin lives on. Disturbs Mesa's GL_ARRAY_BUFFER binding, and
 * its errors.
 */
void slots_detach(uint32_t slots);

#endif
