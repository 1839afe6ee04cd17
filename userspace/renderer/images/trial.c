// SPDX-License-Identifier: MIT
#include "renderer/images/trial.h"

#include "util/macros.h"

static bool is_immutable(const struct image_call *call)
{
	return call->form == IMAGE_IMMUTABLE ||
	       call->form == IMAGE_IMMUTABLE_MULTISAMPLE;
}

static bool has_bad_size(const struct image_call *call,
			 const struct texture_target *target)
{
	GLsizei sizes[] = { call->width, call->height, call->depth };
	GLint limit = mesa_integer(target->size_query) >> call->level;
	GLsizei largest = 0;

	for (unsigned int i = 0; i < call->dimensions && i < ARRAY_SIZE(sizes);
	     i++) {
		bool is_layers = i >= target->dimensions;

		if (is_layers ?
			    sizes[i] >
				    mesa_integer(GL_MAX_ARRAY_TEXTURE_LAYERS) :
			    sizes[i] - 2 * call->border > limit)
			return true;
		if (!is_layers)
			largest = MAX(largest, sizes[i]);
	}
	if (call->form == IMAGE_IMMUTABLE &&
	    (call->levels < 1 || !(largest >> (call->levels - 1))))
		return true;
	if (target->target == GL_TEXTURE_RECTANGLE &&
	    (call->level || call->levels > 1))
		return true;
	return target->size_query == GL_MAX_CUBE_MAP_TEXTURE_SIZE &&
	       (call->width != call->height || call->depth % 6);
}

static void try_level(const struct image_call *call)
{
	GLenum target = call->target, internal = call->internalformat;
	GLsizei side = 2 * call->border;

	switch (call->dimensions) {
	case 1:
		mesa.TexImage1D(target, 0, internal, side, call->border,
				call->format, call->type, NULL);
		break;
	case 2:
		mesa.TexImage2D(target, 0, internal, side, side, call->border,
				call->format, call->type, NULL);
		break;
	default:
		mesa.TexImage3D(target, 0, internal, side, side, side,
				call->border, call->format, call->type, NULL);
	}
}

static void try_texture(const struct image_call *call)
{
	GLenum target = call->target, internal = call->internalformat;
	GLsizei side = 2 * call->border;
	bool flat = call->dimensions < 3, line = call->dimensions == 1;

	if (call->form == IMAGE_LEVEL)
		try_level(call);
	else if (call->form == IMAGE_COPIED_LEVEL && line)
		mesa.CopyTexImage1D(target, 0, internal, 0, 0, side,
				    call->border);
	else if (call->form == IMAGE_COPIED_LEVEL)
		mesa.CopyTexImage2D(target, 0, internal, 0, 0, side, side,
				    call->border);
	else if (call->form == IMAGE_COMPRESSED_LEVEL && line)
		mesa.CompressedTexImage1D(target, 0, internal, 0, call->border,
					  0, NULL);
	else if (call->form == IMAGE_COMPRESSED_LEVEL && flat)
		mesa.CompressedTexImage2D(target, 0, internal, 0, 0,
					  call->border, 0, NULL);
	else if (call->form == IMAGE_COMPRESSED_LEVEL)
		mesa.CompressedTexImage3D(target, 0, internal, 0, 0, 0,
					  call->border, 0, NULL);
	else if (call->form == IMAGE_IMMUTABLE && line)
		mesa.TexStorage1D(target, 1, internal, 1);
	else if (call->form == IMAGE_IMMUTABLE && flat)
		mesa.TexStorage2D(target, 1, internal, 1, 1);
	else if (call->form == IMAGE_IMMUTABLE)
		mesa.TexStorage3D(target, 1, internal, 1, 1, 6);
	else if (is_immutable(call) && flat)
		mesa.TexStorage2DMultisample(target, call->samples, internal, 1,
					     1, GL_TRUE);
	else if (is_immutable(call))
		mesa.TexStorage3DMultisample(target, call->samples, internal, 1,
					     1, 1, GL_TRUE);
	else if (flat)
		mesa.TexImage2DMultisample(target, call->samples, internal, 1,
					   1, GL_TRUE);
	else
		mesa.TexImage3DMultisample(target, call->samples, internal, 1,
					   1, 1, GL_TRUE);
}

static bool texture_has_fault(const struct image_call *call)
{
	unsigned int target = texture_target_index(whole_target(call->target));
	GLint units = mesa_integer(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS) ?:
			      mesa_integer(GL_MAX_TEXTURE_UNITS);
	GLuint active = mesa_active_unit(), scratch = 0;
	bool refused;

	if (has_bad_size(call, &texture_targets[target]))
		return true;
	/* The trial needs the last unit to be free, and no list to record it. */
	if (mesa_integer(GL_LIST_INDEX) ||
	    mesa_bound_texture(units - 1, target))
		return false;
	mesa.ActiveTexture(GL_TEXTURE0 + units - 1);
	mesa.GenTextures(1, &scratch);
	mesa.GetError();
	mesa.BindTexture(whole_target(call->target), scratch);
	try_texture(call);
	refused = mesa.GetError() != GL_NO_ERROR;
	mesa.DeleteTextures(1, &scratch);
	mesa.ActiveTexture(GL_TEXTURE0 + active);
	return refused;
}

static bool renderbuffer_has_fault(const struct image_call *call)
{
	GLuint bound = mesa_integer(GL_RENDERBUFFER_BINDING), scratch = 0;
	bool refused;

	if (MAX(call->width, call->height) >
	    mesa_integer(GL_MAX_RENDERBUFFER_SIZE))
		return true;
	/* If the bound one is deleted, it could not be bound again afterwards. */
	if (bound && !mesa.IsRenderbuffer(bound))
		return false;
	mesa.GenRenderbuffers(1, &scratch);
	mesa.BindRenderbuffer(GL_RENDERBUFFER, scratch);
	mesa.GetError();
	if (call->samples)
		mesa.RenderbufferStorageMultisample(GL_RENDERBUFFER,
						    call->samples,
						    call->internalformat, 1, 1);
	else
		mesa.RenderbufferStorage(GL_RENDERBUFFER, call->internalformat,
					 1, 1);
	refused = mesa.GetError() != GL_NO_ERROR;
	mesa.BindRenderbuffer(GL_RENDERBUFFER, bound);
	mesa.DeleteRenderbuffers(1, &scratch);
	return refused;
}

bool mesa_finds_fault(const struct image_call *call)
{
	if (call->form == IMAGE_MIPMAPS || call->form == IMAGE_UPDATE)
		return false;
	return call->form == IMAGE_RENDERBUFFER ? renderbuffer_has_fault(call) :
						  texture_has_fault(call);
}
