/* SPDX-License-Identifier: MIT */
/* What a linked program reads and writes. These may leave errors behind. */
#ifndef GEMGL_RENDERER_STATE_PROGRAM_H
#define GEMGL_RENDERER_STATE_PROGRAM_H

#include <stddef.h>

#include "renderer/state/glsl_uses.h"
#include "renderer/vertex_slots.h"

enum stage {
	STAGE_VERTEX,
	STAGE_TESS_CONTROL,
	STAGE_TESS_EVALUATION,
	STAGE_GEOMETRY,
	STAGE_FRAGMENT,
	STAGE_COMPUTE,
	STAGE_COUNT,
};

/* GL_VERTEX_SHADER and so on. */
extern const GLenum stage_shaders[STAGE_COUNT];

enum resource_type {
	RESOURCE_ATTRIBUTE,
	RESOURCE_SAMPLER,
	RESOURCE_IMAGE,
	RESOURCE_UNIFORM_BLOCK,
	RESOURCE_STORAGE_BLOCK,
	RESOURCE_ATOMIC_COUNTERS,
};

/* Each element of an array, and each column of a matrix, is one of these. */
struct resource {
	enum resource_type type;
	uint32_t stages; /* A bit for each that uses it. */
	GLuint index; /* A uniform's location, or a block's index. */
	/* An attribute's enum vertex_slot; else the last known unit or binding. */
	GLuint slot;
	unsigned int target; /* A sampler's, as an index of texture_targets. */
	GLuint required_size; /* A block's. */
	/* The source shows that every run reads what it had before the command. */
	bool is_always_read;
	bool reads_own_texel; /* A sampler's reads are at gl_FragCoord. */
	struct glsl_flow flow; /* An image's, or a storage block's. */
	bool has_array; /* Among a block's members. */
	char name[96];
};

struct program_interface {
	/* A compatibility context has fixed functions for what is missing. */
	bool lacks_vertex_shader, lacks_fragment_shader;
	size_t count;
	struct resource resources[];
};

bool mesa_program_is_linked(GLuint program);
/* One block from malloc(). NULL without memory, or if Mesa will not tell. */
struct program_interface *mesa_program_interface(GLuint program);
/* The program can change a resource's unit or binding at any time. */
void mesa_update_resource_slot(GLuint program, struct resource *resource);

#endif
