/* SPDX-License-Identifier: MIT */
/* A command that gives an image storage, and what Mesa can tell about it. */
#ifndef GEMGL_RENDERER_IMAGES_IMAGE_CALL_H
#define GEMGL_RENDERER_IMAGES_IMAGE_CALL_H

#include "renderer/images/texture_targets.h"

enum image_form {
	IMAGE_LEVEL,
	IMAGE_COMPRESSED_LEVEL,
	IMAGE_COPIED_LEVEL,
	IMAGE_MULTISAMPLE,
	IMAGE_IMMUTABLE,
	IMAGE_IMMUTABLE_MULTISAMPLE,
	IMAGE_MIPMAPS,
	IMAGE_UPDATE, /* It allocates only through GL_GENERATE_MIPMAP. */
	IMAGE_RENDERBUFFER,
};

/* How the command says which object it means. */
enum image_way {
	IMAGE_BOUND,
	IMAGE_ON_UNIT,
	IMAGE_NAMED,
	IMAGE_NAMED_EXT, /* With a target, and it makes the object if need be. */
};

/* The members after the first three are the command's parameters, or 0. */
struct image_call {
	enum image_form form;
	enum image_way way;
	unsigned int dimensions;
	GLuint name;
	GLenum texunit, target;
	GLint level, border;
	GLsizei levels, samples, width, height, depth, image_size;
	GLenum internalformat, format, type;
};

/* All of these may leave errors behind, and give 0 if Mesa does not answer. */
GLint mesa_image_parameter(const struct image_call *call, GLenum pname);
/* Of the level and face that @call names. */
GLint mesa_level_parameter(const struct image_call *call, GLenum pname);
/* What the components of that level, or of the renderbuffer, add up to. */
unsigned int mesa_texel_bits(const struct image_call *call);

/* llvmpipe 22.3 has four samples or none. */
static inline GLsizei mesa_likely_samples(GLsizei asked)
{
	return asked > 0 && asked < 4 ? 4 : asked;
}

#endif
