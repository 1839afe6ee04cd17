// SPDX-License-Identifier: MIT
#include "renderer/twin.h"

#define TWIN_TARGET GL_EXTERNAL_VIRTUAL_MEMORY_BUFFER_AMD

GLuint twin_create(void)
{
	GLuint twin = 0;

	mesa.GenBuffers(1, &twin);
	return twin;
}

void twin_destroy(GLuint twin)
{
	mesa.DeleteBuffers(1, &twin);
}

static void twin_select(GLuint twin)
{
	mesa.BindBuffer(TWIN_TARGET, twin);
}

bool twin_point(GLuint twin, void *memory, GLsizeiptr size)
{
	twin_select(twin);
	/* If the bind failed, another twin is still on the target. */
	if (!twin || mesa.GetError() != GL_NO_ERROR)
		return false;
	/* With a static usage Mesa would warn of updates, by the twin's name. */
	mesa.BufferData(TWIN_TARGET, size, memory, GL_DYNAMIC_DRAW);
	return mesa.GetError() == GL_NO_ERROR;
}

void twin_write(GLuint twin, GLintptr offset, GLsizeiptr size, const void *data)
{
	twin_select(twin);
	mesa.BufferSubData(TWIN_TARGET, offset, size, data);
}

void twin_clear(GLuint twin, GLenum internalformat, GLintptr offset,
		GLsizeiptr size, GLenum format, GLenum type, const void *data)
{
	/* The extension does not give this command its target. */
	mesa.BindBuffer(GL_COPY_WRITE_BUFFER, twin);
	mesa.ClearBufferSubData(GL_COPY_WRITE_BUFFER, internalformat, offset,
				size, format, type, data);
}

void *twin_map(GLuint twin, GLintptr offset, GLsizeiptr length,
	       GLbitfield access)
{
	twin_select(twin);
	return mesa.MapBufferRange(TWIN_TARGET, offset, length,
				   access &
					   (GL_MAP_READ_BIT | GL_MAP_WRITE_BIT |
					    GL_MAP_UNSYNCHRONIZED_BIT));
}

void twin_unmap(GLuint twin)
{
	twin_select(twin);
	mesa.UnmapBuffer(TWIN_TARGET);
}
