/* SPDX-License-Identifier: MIT */
/* The targets that a texture can have. */
#ifndef GEMGL_RENDERER_IMAGES_TEXTURE_TARGETS_H
#define GEMGL_RENDERER_IMAGES_TEXTURE_TARGETS_H

#include "renderer/mesa.h"

/* OES_EGL_image_external, which the desktop headers lack. */
#define GL_TEXTURE_EXTERNAL 0x8d65
#define GL_TEXTURE_BINDING_EXTERNAL 0x8d67

#define TEXTURE_TARGET_COUNT 12
#define TEXTURE_TARGET_BUFFER 11 /* The index of GL_TEXTURE_BUFFER. */

struct texture_target {
	GLenum target;
	GLenum binding_query;
	GLenum size_query; /* For its largest width. */
	unsigned int dimensions; /* Those that a smaller level halves. */
};

extern const struct texture_target texture_targets[TEXTURE_TARGET_COUNT];

/* TEXTURE_TARGET_COUNT for anything else, such as a proxy or a face. */
unsigned int texture_target_index(GLenum target);

static inline bool is_cube_face(GLenum target)
{
	return target - GL_TEXTURE_CUBE_MAP_POSITIVE_X < 6;
}

/* The target of the texture that an image's @target is part of. */
static inline GLenum whole_target(GLenum target)
{
	return is_cube_face(target) ? GL_TEXTURE_CUBE_MAP : target;
}

static inline GLuint mesa_active_unit(void)
{
	return mesa_integer(GL_ACTIVE_TEXTURE) - GL_TEXTURE0;
}

/* A display list would record this. */
static inline void mesa_select_unit(GLuint unit)
{
	mesa.ActiveTexture(GL_TEXTURE0 + unit);
}

static inline GLint mesa_sampler_parameter(GLuint sampler, GLenum pname)
{
	GLint value = 0;

	mesa.GetSamplerParameteriv(sampler, pname, &value);
	return value;
}

/* These may leave errors behind. @target is an index. */
GLuint mesa_bound_texture(GLuint unit, unsigned int target);
/* The target of a texture that exists. It takes desktop OpenGL. */
GLenum mesa_texture_target(GLuint name);

#endif
