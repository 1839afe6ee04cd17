// SPDX-License-Identifier: MIT
#include "renderer/identity.h"

bool mesa_has_object(enum kind kind, uintptr_t name)
{
	static PFNGLISBUFFERPROC *const tests[KIND_COUNT] = {
		[KIND_TEXTURE] = &mesa.IsTexture,
		[KIND_RENDERBUFFER] = &mesa.IsRenderbuffer,
		[KIND_FRAMEBUFFER] = &mesa.IsFramebuffer,
		[KIND_VERTEX_ARRAY] = &mesa.IsVertexArray,
		[KIND_SAMPLER] = &mesa.IsSampler,
		[KIND_QUERY] = &mesa.IsQuery,
		[KIND_SHADER] = &mesa.IsShader,
		[KIND_PROGRAM] = &mesa.IsProgram,
		[KIND_ARB_PROGRAM] = &mesa.IsProgramARB,
		[KIND_PIPELINE] = &mesa.IsProgramPipeline,
		[KIND_FEEDBACK] = &mesa.IsTransformFeedback,
		[KIND_LIST] = &mesa.IsList,
	};

	return kind == KIND_SYNC ? mesa.IsSync((GLsync)name) :
				   (*tests[kind])(name);
}

/* KHR_debug's identifier, and EXT_debug_label's or another that means it. */
static const GLenum identifiers[KIND_COUNT][2] = {
	[KIND_BUFFER] = { GL_BUFFER, GL_BUFFER_OBJECT_EXT },
	[KIND_TEXTURE] = { GL_TEXTURE },
	[KIND_RENDERBUFFER] = { GL_RENDERBUFFER },
	[KIND_FRAMEBUFFER] = { GL_FRAMEBUFFER },
	[KIND_VERTEX_ARRAY] = { GL_VERTEX_ARRAY, GL_VERTEX_ARRAY_OBJECT_EXT },
	[KIND_SAMPLER] = { GL_SAMPLER },
	[KIND_QUERY] = { GL_QUERY, GL_QUERY_OBJECT_EXT },
	[KIND_SYNC] = { GL_SYNC_FENCE },
	[KIND_SHADER] = { GL_SHADER, GL_SHADER_OBJECT_EXT },
	[KIND_PROGRAM] = { GL_PROGRAM, GL_PROGRAM_OBJECT_EXT },
	[KIND_ARB_PROGRAM] = { GL_VERTEX_PROGRAM_ARB, GL_FRAGMENT_PROGRAM_ARB },
	[KIND_PIPELINE] = { GL_PROGRAM_PIPELINE,
			    GL_PROGRAM_PIPELINE_OBJECT_EXT },
	[KIND_FEEDBACK] = { GL_TRANSFORM_FEEDBACK },
	[KIND_LIST] = { GL_DISPLAY_LIST },
};

enum kind kind_of_identifier(GLenum identifier)
{
	for (enum kind kind = 0; identifier && kind < KIND_COUNT; kind++)
		if (identifiers[kind][0] == identifier ||
		    identifiers[kind][1] == identifier)
			return kind;
	return KIND_COUNT;
}

void mesa_label(enum kind kind, uintptr_t name, char *text, GLsizei room)
{
	*text = '\0';
	if (kind == KIND_SYNC)
		mesa.GetObjectPtrLabel((const void *)name, room, NULL, text);
	else
		mesa.GetObjectLabel(identifiers[kind][0], name, room, NULL,
				    text);
}

GLuint mesa_bound_arb_program(GLenum target)
{
	GLint name = 0;

	mesa.GetProgramivARB(target, GL_PROGRAM_BINDING_ARB, &name);
	return name;
}

GLuint mesa_active_query(GLenum target, GLuint index)
{
	GLint name = 0;

	/* OpenGL ES has no indexed form. */
	if (index)
		mesa.GetQueryIndexediv(target, index, GL_CURRENT_QUERY, &name);
	else
		mesa.GetQueryiv(target, GL_CURRENT_QUERY, &name);
	return name;
}

GLuint mesa_pipeline_program(GLuint pipeline, GLenum stage)
{
	GLint name = 0;

	mesa.GetProgramPipelineiv(pipeline, stage, &name);
	return name;
}

/* Only the active unit can be asked about its buffer texture. */
static GLint of_unit(GLuint unit, GLenum pname, bool list_open)
{
	GLenum active = mesa_integer(GL_ACTIVE_TEXTURE);
	GLint value = 0;

	if (active == GL_TEXTURE0 + unit) {
		mesa.GetTexLevelParameteriv(GL_TEXTURE_BUFFER, 0, pname,
					    &value);
		return value;
	}
	/* An open list records these switches, so have it undo them as well. */
	if (list_open)
		mesa.PushAttrib(GL_TEXTURE_BIT);
	mesa.ActiveTexture(GL_TEXTURE0 + unit);
	mesa.GetTexLevelParameteriv(GL_TEXTURE_BUFFER, 0, pname, &value);
	mesa.ActiveTexture(active);
	if (list_open)
		mesa.PopAttrib();
	return value;
}

static GLint of_name(GLuint name, GLenum pname)
{
	GLint value = 0;

	mesa.GetTextureLevelParameteriv(name, 0, pname, &value);
	return value;
}

/* Attaches the twin again as it is, but for the format. */
static void set_format(GLuint name, GLuint twin, GLenum format)
{
	GLint offset = of_name(name, GL_TEXTURE_BUFFER_OFFSET);
	GLint size = of_name(name, GL_TEXTURE_BUFFER_SIZE), whole = size;

	if (twin)
		mesa.GetNamedBufferParameteriv(twin, GL_BUFFER_SIZE, &whole);
	if (offset || size != whole)
		mesa.TextureBufferRange(name, format, twin, offset, size);
	else
		mesa.TextureBuffer(name, format, twin);
}

bool mesa_unit_has_buffer_texture(GLuint unit, GLuint name)
{
	GLenum list_mode = mesa_integer(GL_LIST_MODE);
	GLint twin, format, mark;
	bool same;

	if (list_mode == GL_COMPILE || !mesa.IsTexture(name))
		return false;
	twin = of_name(name, GL_TEXTURE_BUFFER_DATA_STORE_BINDING);
	format = of_name(name, GL_TEXTURE_INTERNAL_FORMAT);
	if (twin != of_unit(unit, GL_TEXTURE_BUFFER_DATA_STORE_BINDING,
			    list_mode) ||
	    format != of_unit(unit, GL_TEXTURE_INTERNAL_FORMAT, list_mode))
		return false;

	mark = format == GL_R8 ? GL_R8UI : GL_R8;
	set_format(name, twin, mark);
	same = of_unit(unit, GL_TEXTURE_INTERNAL_FORMAT, list_mode) == mark;
	set_format(name, twin, format);
	return same;
}
