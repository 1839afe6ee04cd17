// SPDX-License-Identifier: MIT
#include "renderer/state/blocks.h"

#include "util/macros.h"

static bool is_linked(GLuint program)
{
	GLint linked = GL_FALSE;

	mesa.GetProgramiv(program, GL_LINK_STATUS, &linked);
	return linked;
}

GLint mesa_largest_uniform_block(GLuint program)
{
	GLint count = 0, size = 0, largest = 0;

	if (is_linked(program))
		mesa.GetProgramiv(program, GL_ACTIVE_UNIFORM_BLOCKS, &count);
	for (GLint i = 0; i < count; i++) {
		mesa.GetActiveUniformBlockiv(program, i,
					     GL_UNIFORM_BLOCK_DATA_SIZE, &size);
		largest = MAX(largest, size);
	}
	return largest;
}

GLint mesa_largest_storage_block(GLuint program)
{
	const GLenum property = GL_BUFFER_DATA_SIZE;
	GLint count = 0, size = 0, largest = 0;

	if (is_linked(program))
		mesa.GetProgramInterfaceiv(program, GL_SHADER_STORAGE_BLOCK,
					   GL_ACTIVE_RESOURCES, &count);
	for (GLint i = 0; i < count; i++) {
		mesa.GetProgramResourceiv(program, GL_SHADER_STORAGE_BLOCK, i,
					  1, &property, 1, NULL, &size);
		largest = MAX(largest, size);
	}
	return largest;
}
