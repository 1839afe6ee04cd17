// SPDX-License-Identifier: MIT
#include "renderer/state/program.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "renderer/state/data_types.h"
#include "renderer/images/texture_targets.h"
#include "util/macros.h"

const GLenum stage_shaders[STAGE_COUNT] = {
	GL_VERTEX_SHADER,   GL_TESS_CONTROL_SHADER, GL_TESS_EVALUATION_SHADER,
	GL_GEOMETRY_SHADER, GL_FRAGMENT_SHADER,	    GL_COMPUTE_SHADER,
};

static const GLenum block_interfaces[] = {
	[RESOURCE_UNIFORM_BLOCK] = GL_UNIFORM_BLOCK,
	[RESOURCE_STORAGE_BLOCK] = GL_SHADER_STORAGE_BLOCK,
	[RESOURCE_ATOMIC_COUNTERS] = GL_ATOMIC_COUNTER_BUFFER,
};

/* OES_EGL_image_external, which the desktop headers lack. */
#define GL_SAMPLER_EXTERNAL 0x8d66

#define SAMPLERS(target, shape, shadow)                                 \
	{                                                               \
		GL_TEXTURE_##target,                                    \
		{                                                       \
			GL_SAMPLER_##shape, GL_INT_SAMPLER_##shape,     \
				GL_UNSIGNED_INT_SAMPLER_##shape, shadow \
		}                                                       \
	}
#define WITH_SHADOW(target, shape) \
	SAMPLERS(target, shape, GL_SAMPLER_##shape##_SHADOW)

static const struct {
	GLenum target, types[4];
} samplers[] = {
	WITH_SHADOW(1D, 1D),
	WITH_SHADOW(2D, 2D),
	WITH_SHADOW(1D_ARRAY, 1D_ARRAY),
	WITH_SHADOW(2D_ARRAY, 2D_ARRAY),
	WITH_SHADOW(RECTANGLE, 2D_RECT),
	WITH_SHADOW(CUBE_MAP, CUBE),
	WITH_SHADOW(CUBE_MAP_ARRAY, CUBE_MAP_ARRAY),
	SAMPLERS(3D, 3D, 0),
	SAMPLERS(BUFFER, BUFFER, 0),
	SAMPLERS(2D_MULTISAMPLE, 2D_MULTISAMPLE, 0),
	SAMPLERS(2D_MULTISAMPLE_ARRAY, 2D_MULTISAMPLE_ARRAY, 0),
	{ GL_TEXTURE_EXTERNAL, { GL_SAMPLER_EXTERNAL } },
};

/* The interface as it grows, and the program that it is read from. */
struct reader {
	GLuint program;
	struct program_interface *interface; /* NULL once memory has run out. */
	bool has_uses; /* They are found when they are first needed. */
	struct glsl_uses uses;
};

static GLint property(GLuint program, GLenum interface, GLuint index,
		      GLenum name)
{
	GLint value = -1;

	mesa.GetProgramResourceiv(program, interface, index, 1, &name, 1, NULL,
				  &value);
	return value;
}

/* -1 where the context has no such query. */
static GLint count_of(GLuint program, GLenum interface)
{
	GLint count = -1;

	mesa.GetProgramInterfaceiv(program, interface, GL_ACTIVE_RESOURCES,
				   &count);
	return count;
}

static uint32_t stages_of(GLuint program, GLenum interface, GLuint index)
{
	uint32_t stages = 0;

	/* These six queries are numbered in the order of enum stage. */
	for (enum stage stage = 0; stage < STAGE_COUNT; stage++)
		if (property(program, interface, index,
			     GL_REFERENCED_BY_VERTEX_SHADER + stage) > 0)
			stages |= BIT(stage);
	return stages;
}

static struct resource read_resource(GLuint program, GLenum interface,
				     GLuint index, enum resource_type type)
{
	struct resource resource = { .type = type,
				     .stages = stages_of(program, interface,
							 index),
				     .index = index };

	if (type != RESOURCE_ATOMIC_COUNTERS)
		mesa.GetProgramResourceName(program, interface, index,
					    sizeof(resource.name), NULL,
					    resource.name);
	return resource;
}

static void add(struct reader *reader, const struct resource *resource)
{
	struct program_interface *old = reader->interface, *grown;

	if (!old)
		return;
	grown = realloc(old,
			sizeof(*old) + (old->count + 1) * sizeof(*resource));
	if (grown)
		grown->resources[grown->count++] = *resource;
	else
		free(old);
	reader->interface = grown;
}

/* To free(). NULL without memory, and for a shader that was given as a binary. */
static char *source_of(GLuint shader)
{
	GLint size = 0;
	char *source;

	mesa.GetShaderiv(shader, GL_SHADER_SOURCE_LENGTH, &size);
	source = size > 0 ? calloc(1, size) : NULL;
	if (source)
		mesa.GetShaderSource(shader, size, NULL, source);
	return source;
}

static const struct glsl_uses *uses_of(struct reader *reader)
{
	GLuint shaders[4 * STAGE_COUNT];
	GLsizei count = 0;

	if (reader->has_uses)
		return &reader->uses;
	reader->has_uses = true;
	glsl_uses_init(&reader->uses);
	mesa.GetAttachedShaders(reader->program, ARRAY_SIZE(shaders), &count,
				shaders);
	reader->uses.is_partial |= count == ARRAY_SIZE(shaders);
	for (GLsizei i = 0; i < count; i++) {
		char *source = source_of(shaders[i]);

		if (source)
			glsl_uses_add(&reader->uses, source);
		else
			reader->uses.is_partial = true;
		free(source);
	}
	return &reader->uses;
}

/* Of a sampler or an image. No element of an array is sure to be picked. */
static bool uniform_is_always_read(struct reader *reader, const char *name)
{
	const char *dot = strrchr(name, '.'), *own = dot ? dot + 1 : name;

	return !strchr(name, '[') && glsl_always_uses(uses_of(reader), own) &&
	       !glsl_may_overwrite(uses_of(reader), own);
}

/* Finds out from its members how the program uses a block. */
static void read_block_uses(struct reader *reader, struct resource *block)
{
	bool is_storage = block->type == RESOURCE_STORAGE_BLOCK;
	GLenum members = is_storage ? GL_BUFFER_VARIABLE : GL_UNIFORM;
	GLint count = count_of(reader->program, members);
	size_t prefix = strcspn(block->name, "[");
	bool is_read = false, is_overwritten = false;

	/* The blocks of an array list their members under the first. */
	if (block->name[prefix]) {
		block->has_array = true;
		return;
	}
	for (GLint i = 0; i < count; i++) {
		char name[256] = "";
		const char *own = name;
		struct glsl_flow flow;

		if (property(reader->program, members, i, GL_BLOCK_INDEX) !=
		    (GLint)block->index)
			continue;
		mesa.GetProgramResourceName(reader->program, members, i,
					    sizeof(name), NULL, name);
		if (!strncmp(name, block->name, prefix) && name[prefix] == '.')
			own += prefix + 1;
		/* SPIR-V may have no names. */
		block->has_array |= !*own || strchr(own, '[');
		is_read |= glsl_always_uses(uses_of(reader), own);
		if (!is_storage)
			continue;
		is_overwritten |= glsl_may_overwrite(uses_of(reader), own);
		flow = glsl_flow_of(uses_of(reader), own);
		block->flow.reads |= flow.reads;
		block->flow.writes |= flow.writes;
		block->flow.is_plain |= flow.is_plain;
	}
	block->is_always_read = is_read && !is_overwritten;
}

/* GL names an array after its first element. */
static void name_element(struct resource *resource, GLint element)
{
	char *bracket = strrchr(resource->name, '[');

	if (element && bracket)
		snprintf(bracket,
			 resource->name + sizeof(resource->name) - bracket,
			 "[%d]", element);
}

/* SLOT_NONE for gl_VertexID and the others that no array feeds. */
static enum vertex_slot built_in_slot(const char *name)
{
	static const char texcoord[] = "gl_MultiTexCoord";
	static const char *const names[SLOT_COUNT] = {
		[SLOT_VERTEX] = "gl_Vertex",
		[SLOT_NORMAL] = "gl_Normal",
		[SLOT_COLOR] = "gl_Color",
		[SLOT_SECONDARYCOLOR] = "gl_SecondaryColor",
		[SLOT_FOGCOORD] = "gl_FogCoord",
	};

	if (!strncmp(name, texcoord, strlen(texcoord)))
		return slot_texcoord(GL_TEXTURE0 + name[strlen(texcoord)] -
				     '0');
	for (enum vertex_slot slot = SLOT_VERTEX; slot < SLOT_COUNT; slot++)
		if (names[slot] && !strcmp(name, names[slot]))
			return slot;
	return SLOT_NONE;
}

static void read_attribute(struct reader *reader, GLuint index)
{
	GLuint program = reader->program;
	struct resource resource = read_resource(program, GL_PROGRAM_INPUT,
						 index, RESOURCE_ATTRIBUTE);
	GLint location =
		property(program, GL_PROGRAM_INPUT, index, GL_LOCATION);
	GLint elements =
		property(program, GL_PROGRAM_INPUT, index, GL_ARRAY_SIZE);
	GLint columns =
		shape_of(property(program, GL_PROGRAM_INPUT, index, GL_TYPE))
			.columns;

	for (GLint i = 0; i < MAX(elements, 1) * columns; i++) {
		resource.slot = location < 0 ? built_in_slot(resource.name) :
					       slot_generic(location + i);
		name_element(&resource, i / columns);
		if (resource.slot != SLOT_NONE)
			add(reader, &resource);
	}
}

/* TEXTURE_TARGET_COUNT if the type is no sampler. */
static unsigned int sampler_target(GLenum type)
{
	for (size_t i = 0; i < ARRAY_SIZE(samplers); i++)
		for (size_t j = 0; j < ARRAY_SIZE(samplers[i].types); j++)
			if (samplers[i].types[j] == type)
				return texture_target_index(samplers[i].target);
	return TEXTURE_TARGET_COUNT;
}

static void read_uniform(struct reader *reader, GLuint index)
{
	GLuint program = reader->program;
	GLenum type = property(program, GL_UNIFORM, index, GL_TYPE);
	unsigned int target = sampler_target(type);
	bool image = type >= GL_IMAGE_1D &&
		     type <= GL_UNSIGNED_INT_IMAGE_2D_MULTISAMPLE_ARRAY;
	struct resource resource;
	GLint location, elements;

	if (!image && target == TEXTURE_TARGET_COUNT)
		return;
	resource = read_resource(program, GL_UNIFORM, index,
				 image ? RESOURCE_IMAGE : RESOURCE_SAMPLER);
	resource.target = target;
	resource.is_always_read = uniform_is_always_read(reader, resource.name);
	resource.reads_own_texel =
		!image && !strchr(resource.name, '.') &&
		glsl_reads_own_texel(uses_of(reader), resource.name);
	if (image && !strchr(resource.name, '.'))
		resource.flow = glsl_flow_of(uses_of(reader), resource.name);
	location = property(program, GL_UNIFORM, index, GL_LOCATION);
	elements = property(program, GL_UNIFORM, index, GL_ARRAY_SIZE);
	/* In Mesa the elements of an array have consecutive locations. */
	for (GLint i = 0; location >= 0 && i < elements; i++) {
		resource.index = location + i;
		name_element(&resource, i);
		add(reader, &resource);
	}
}

/* 0 if the member is in an array of no fixed size. */
static GLuint end_of_member(GLuint program, GLuint index)
{
	static const GLenum names[] = { GL_TYPE,
					GL_OFFSET,
					GL_ARRAY_SIZE,
					GL_ARRAY_STRIDE,
					GL_TOP_LEVEL_ARRAY_SIZE,
					GL_TOP_LEVEL_ARRAY_STRIDE,
					GL_MATRIX_STRIDE,
					GL_IS_ROW_MAJOR };
	enum {
		TYPE,
		OFFSET,
		SIZE,
		STRIDE,
		OUTER_SIZE,
		OUTER_STRIDE,
		MATRIX_STRIDE,
		ROW_MAJOR
	};
	GLint is[ARRAY_SIZE(names)] = { 0 };
	struct type_shape shape;
	GLuint end;

	mesa.GetProgramResourceiv(program, GL_BUFFER_VARIABLE, index,
				  ARRAY_SIZE(names), names, ARRAY_SIZE(is),
				  NULL, is);
	if (!is[SIZE] || !is[OUTER_SIZE])
		return 0;
	shape = shape_of(is[TYPE]);
	if (is[ROW_MAJOR] && shape.columns > 1)
		shape = (struct type_shape){ shape.rows, shape.columns,
					     shape.bytes };
	end = is[OFFSET] + (is[SIZE] - 1) * is[STRIDE] +
	      (shape.columns - 1) * is[MATRIX_STRIDE] +
	      shape.rows * shape.bytes;
	/* Mesa may give a plain array as its own outer one. */
	if (is[OUTER_STRIDE] != is[STRIDE])
		end += (is[OUTER_SIZE] - 1) * is[OUTER_STRIDE];
	return end;
}

static bool is_in_word(char letter)
{
	return isalnum((unsigned char)letter) || letter == '_';
}

/* Is @word there more often than the once that declares it, and @hint at all? */
static bool source_may_use(GLuint shader, const char *word, const char *hint)
{
	size_t length = strlen(word), count = 0;
	char *source = length ? source_of(shader) : NULL;

	if (!source)
		return true;
	for (const char *at = source; (at = strstr(at, word)); at += length)
		count += (at == source || !is_in_word(at[-1])) &&
			 !is_in_word(at[length]);
	if (!strstr(source, hint))
		count = 0;
	free(source);
	return count > 1;
}

/*
 * Mesa counts neither a variable index into an array of no fixed size nor an
 * atomic function as a reference, so the sources are searched. Without them, any
 * stage may use such an array.
 */
static uint32_t stages_by_source(GLuint program, GLuint member, bool unsized)
{
	GLuint shaders[4 * STAGE_COUNT];
	GLsizei count = 0;
	uint32_t stages = 0;
	char name[256] = "";
	const char *dot;

	mesa.GetAttachedShaders(program, ARRAY_SIZE(shaders), &count, shaders);
	if (!count || count == ARRAY_SIZE(shaders))
		return unsized ? BIT(STAGE_COUNT) - 1 : 0;
	/* From "Block.array[0].field", this leaves "array". */
	mesa.GetProgramResourceName(program, GL_BUFFER_VARIABLE, member,
				    sizeof(name), NULL, name);
	*strchrnul(name, '[') = 0;
	dot = strrchr(name, '.');

	for (GLsizei i = 0; i < count; i++) {
		GLint type = 0;

		if (!source_may_use(shaders[i], dot ? dot + 1 : name,
				    unsized ? "" : "atomic"))
			continue;
		mesa.GetShaderiv(shaders[i], GL_SHADER_TYPE, &type);
		for (enum stage stage = 0; stage < STAGE_COUNT; stage++)
			if (stage_shaders[stage] == (GLenum)type)
				stages |= BIT(stage);
	}
	return stages;
}

/* Mesa's GL_BUFFER_DATA_SIZE is padded to 16 bytes, which no shader touches. */
static void read_storage_members(GLuint program, struct resource *block)
{
	GLint count = count_of(program, GL_BUFFER_VARIABLE);

	for (GLint i = 0; i < count; i++) {
		GLuint end;

		if (property(program, GL_BUFFER_VARIABLE, i, GL_BLOCK_INDEX) !=
		    (GLint)block->index)
			continue;
		end = end_of_member(program, i);
		block->required_size = MAX(block->required_size, end);
		if (!end || !block->stages)
			block->stages |= stages_by_source(program, i, !end);
	}
}

static void read_blocks(struct reader *reader, enum resource_type type)
{
	GLenum interface = block_interfaces[type];
	GLint count = count_of(reader->program, interface);

	for (GLint i = 0; i < count; i++) {
		struct resource resource =
			read_resource(reader->program, interface, i, type);

		if (type == RESOURCE_STORAGE_BLOCK)
			read_storage_members(reader->program, &resource);
		else
			resource.required_size = property(reader->program,
							  interface, i,
							  GL_BUFFER_DATA_SIZE);
		/* Every use of a counter reads it. */
		if (type == RESOURCE_ATOMIC_COUNTERS)
			resource.is_always_read = true;
		else
			read_block_uses(reader, &resource);
		add(reader, &resource);
	}
}

/*
 * No query lists a program's stages. But its inputs are those of its first stage,
 * and its outputs those of its last.
 */
static bool ends_elsewhere(GLuint program, GLenum interface, enum stage stage)
{
	return count_of(program, interface) > 0 &&
	       (stages_of(program, interface, 0) & ~BIT(stage));
}

bool mesa_program_is_linked(GLuint program)
{
	GLint linked = GL_FALSE;

	mesa.GetProgramiv(program, GL_LINK_STATUS, &linked);
	return linked;
}

struct program_interface *mesa_program_interface(GLuint program)
{
	GLint inputs = count_of(program, GL_PROGRAM_INPUT);
	GLint uniforms = count_of(program, GL_UNIFORM);
	struct reader reader = { .program = program };

	if (inputs < 0 || !mesa_program_is_linked(program))
		return NULL;
	reader.interface = calloc(1, sizeof(*reader.interface));
	if (!reader.interface)
		return NULL;
	reader.interface->lacks_fragment_shader =
		ends_elsewhere(program, GL_PROGRAM_OUTPUT, STAGE_FRAGMENT);
	reader.interface->lacks_vertex_shader =
		ends_elsewhere(program, GL_PROGRAM_INPUT, STAGE_VERTEX);
	if (reader.interface->lacks_vertex_shader)
		inputs = 0;
	for (GLint i = 0; i < inputs; i++)
		read_attribute(&reader, i);
	for (GLint i = 0; i < uniforms; i++)
		read_uniform(&reader, i);
	for (enum resource_type type = RESOURCE_UNIFORM_BLOCK;
	     type <= RESOURCE_ATOMIC_COUNTERS; type++)
		read_blocks(&reader, type);
	if (reader.has_uses)
		glsl_uses_fini(&reader.uses);
	return reader.interface;
}

void mesa_update_resource_slot(GLuint program, struct resource *resource)
{
	GLint slot = -1;

	if (resource->type >= RESOURCE_UNIFORM_BLOCK)
		slot = property(program, block_interfaces[resource->type],
				resource->index, GL_BUFFER_BINDING);
	else if (resource->type != RESOURCE_ATTRIBUTE)
		mesa.GetUniformiv(program, resource->index, &slot);
	/* After a failed link Mesa tells nothing, and draws as it did before. */
	if (slot >= 0)
		resource->slot = slot;
}
