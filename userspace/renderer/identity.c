// SPDX-License-Identifier: MIT
#include "renderer/identity.h"

bool mesa_has_object(enum kind kind, uintptr_t name)
{
	static PFNGLISBUFFERPROC *const tests[KIND_COUNT] = {
		[KIND_TEXTURE] = &mesa.IsTexture,
		[KIND_RENDERBUFFER] = &mesa.IsRenderbuffer,
		[KIND_FRAMEBUFFER] = &mesa.IsFramebuffer,
		[KIND_VERTEX_ARRAY] = &mesa.IsVertexArray,
	};

	return (*tests[kind])(name);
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
	/* A list records these, and a push and a pop leave it unharmed. */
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
