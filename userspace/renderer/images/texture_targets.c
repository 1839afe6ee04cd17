// SPDX-License-Identifier: MIT
#include "renderer/images/texture_targets.h"

#define TARGET(name, size, dimensions)                        \
	{                                                     \
		GL_TEXTURE_##name, GL_TEXTURE_BINDING_##name, \
			GL_MAX_##size##_SIZE, dimensions      \
	}

const struct texture_target texture_targets[TEXTURE_TARGET_COUNT] = {
	TARGET(2D, TEXTURE, 2),
	TARGET(3D, 3D_TEXTURE, 3),
	TARGET(CUBE_MAP, CUBE_MAP_TEXTURE, 2),
	TARGET(2D_ARRAY, TEXTURE, 2),
	TARGET(1D, TEXTURE, 1),
	TARGET(1D_ARRAY, TEXTURE, 1),
	TARGET(RECTANGLE, RECTANGLE_TEXTURE, 2),
	TARGET(CUBE_MAP_ARRAY, CUBE_MAP_TEXTURE, 2),
	TARGET(2D_MULTISAMPLE, TEXTURE, 2),
	TARGET(2D_MULTISAMPLE_ARRAY, TEXTURE, 2),
	TARGET(EXTERNAL, TEXTURE, 2),
	[TEXTURE_TARGET_BUFFER] = TARGET(BUFFER, TEXTURE_BUFFER, 1),
};

unsigned int texture_target_index(GLenum target)
{
	unsigned int index = 0;

	while (index < TEXTURE_TARGET_COUNT &&
	       texture_targets[index].target != target)
		index++;
	return index;
}

GLuint mesa_bound_texture(GLuint unit, unsigned int target)
{
	GLenum query = texture_targets[target].binding_query;

	/* Mesa answers for any unit, but not in ES 1 or for the external target. */
	return unit == mesa_active_unit() ? mesa_integer(query) :
					    mesa_indexed_integer(query, unit);
}

/*
 * Mesa 22.3 answers GL_TEXTURE_TARGET in core contexts only. In the others, a
 * query that names a target is answered only if that is the right one. Neither
 * way works for a buffer texture.
 */
GLenum mesa_texture_target(GLuint name)
{
	GLint answer = -1;

	mesa.GetTextureParameteriv(name, GL_TEXTURE_TARGET, &answer);
	if (answer >= 0)
		return answer;
	for (unsigned int i = 0; i < TEXTURE_TARGET_COUNT; i++) {
		mesa.GetTextureParameterivEXT(name, texture_targets[i].target,
					      GL_TEXTURE_BASE_LEVEL, &answer);
		if (answer >= 0)
			return texture_targets[i].target;
	}
	return GL_TEXTURE_BUFFER;
}
