// SPDX-License-Identifier: MIT
#include "renderer/images/image_call.h"

#include "util/macros.h"

static GLint renderbuffer_parameter(const struct image_call *call, GLenum pname)
{
	GLint value = 0;

	if (call->way == IMAGE_BOUND)
		mesa.GetRenderbufferParameteriv(GL_RENDERBUFFER, pname, &value);
	else if (call->way == IMAGE_NAMED)
		mesa.GetNamedRenderbufferParameteriv(call->name, pname, &value);
	else
		mesa.GetNamedRenderbufferParameterivEXT(call->name, pname,
							&value);
	return value;
}

GLint mesa_image_parameter(const struct image_call *call, GLenum pname)
{
	GLenum target = whole_target(call->target);
	GLint value = 0;

	if (call->form == IMAGE_RENDERBUFFER)
		return renderbuffer_parameter(call, pname);
	switch (call->way) {
	case IMAGE_BOUND:
		mesa.GetTexParameteriv(target, pname, &value);
		break;
	case IMAGE_ON_UNIT:
		mesa.GetMultiTexParameterivEXT(call->texunit, target, pname,
					       &value);
		break;
	case IMAGE_NAMED:
		mesa.GetTextureParameteriv(call->name, pname, &value);
		break;
	case IMAGE_NAMED_EXT:
		mesa.GetTextureParameterivEXT(call->name, target, pname,
					      &value);
		break;
	}
	return value;
}

GLint mesa_level_parameter(const struct image_call *call, GLenum pname)
{
	GLenum target = call->target == GL_TEXTURE_CUBE_MAP ?
				GL_TEXTURE_CUBE_MAP_POSITIVE_X :
				call->target;
	GLint value = 0;

	switch (call->way) {
	case IMAGE_BOUND:
		mesa.GetTexLevelParameteriv(target, call->level, pname, &value);
		break;
	case IMAGE_ON_UNIT:
		mesa.GetMultiTexLevelParameterivEXT(call->texunit, target,
						    call->level, pname, &value);
		break;
	case IMAGE_NAMED:
		mesa.GetTextureLevelParameteriv(call->name, call->level, pname,
						&value);
		break;
	case IMAGE_NAMED_EXT:
		mesa.GetTextureLevelParameterivEXT(call->name, target,
						   call->level, pname, &value);
		break;
	}
	return value;
}

unsigned int mesa_texel_bits(const struct image_call *call)
{
	static const GLenum sizes[][2] = {
		{ GL_TEXTURE_RED_SIZE, GL_RENDERBUFFER_RED_SIZE },
		{ GL_TEXTURE_GREEN_SIZE, GL_RENDERBUFFER_GREEN_SIZE },
		{ GL_TEXTURE_BLUE_SIZE, GL_RENDERBUFFER_BLUE_SIZE },
		{ GL_TEXTURE_ALPHA_SIZE, GL_RENDERBUFFER_ALPHA_SIZE },
		{ GL_TEXTURE_DEPTH_SIZE, GL_RENDERBUFFER_DEPTH_SIZE },
		{ GL_TEXTURE_STENCIL_SIZE, GL_RENDERBUFFER_STENCIL_SIZE },
		{ GL_TEXTURE_SHARED_SIZE },
	};
	bool renderbuffer = call->form == IMAGE_RENDERBUFFER;
	unsigned int bits = 0;

	for (size_t i = 0; i < ARRAY_SIZE(sizes) && sizes[i][renderbuffer]; i++)
		bits += renderbuffer ?
				renderbuffer_parameter(call, sizes[i][1]) :
				mesa_level_parameter(call, sizes[i][0]);
	return bits;
}
