// SPDX-License-Identifier: MIT
#include "renderer/images/texels.h"

#include <stdlib.h>
#include <string.h>

#include "renderer/errors.h"
#include "renderer/state/pixel_store.h"
#include "util/macros.h"

#define STRIP_BYTES (256 << 10)

static GLuint name_of(const struct image_call *call)
{
	unsigned int target = texture_target_index(whole_target(call->target));

	if (call->way == IMAGE_BOUND)
		return mesa_bound_texture(mesa_active_unit(), target);
	if (call->way == IMAGE_ON_UNIT)
		return mesa_bound_texture(call->texunit - GL_TEXTURE0, target);
	return call->name;
}

bool mesa_clear_texels(const struct mesa_profile *profile,
		       const struct image_call *call,
		       const struct texel_box *box, const struct texel *texel)
{
	GLuint name = name_of(call);

	if (profile->es1 || !name || !texel->type || is_cube_face(call->target))
		return false;
	/* Where Mesa chose the compression, it would crash and not refuse. */
	if (mesa_level_parameter(call, GL_TEXTURE_COMPRESSED))
		return false;
	mesa_take_error();
	mesa.ClearTexSubImage(name, call->level, box->x, box->y, box->z,
			      box->width, box->height, box->depth,
			      texel->format, texel->type, texel->bytes);
	return !mesa_take_error();
}

static GLsizei blocks_in(GLsizei texels, GLsizei block)
{
	return (texels + block - 1) / block;
}

/* @strip has one slice. */
static void upload_strip(GLenum target, GLint level,
			 const struct texel_box *strip,
			 const struct texel *texel, const void *data)
{
	GLsizei width = strip->width, height = strip->height;
	GLsizei size = blocks_in(width, texel->width) *
		       blocks_in(height, texel->height) * texel->size;
	bool has_slices = target == GL_TEXTURE_3D ||
			  target == GL_TEXTURE_2D_ARRAY ||
			  target == GL_TEXTURE_CUBE_MAP_ARRAY;

	if (target == GL_TEXTURE_CUBE_MAP)
		target = GL_TEXTURE_CUBE_MAP_POSITIVE_X + strip->z;
	if (target == GL_TEXTURE_1D)
		mesa.TexSubImage1D(target, level, strip->x, width,
				   texel->format, texel->type, data);
	else if (texel->type && has_slices)
		mesa.TexSubImage3D(target, level, strip->x, strip->y, strip->z,
				   width, height, 1, texel->format, texel->type,
				   data);
	else if (texel->type)
		mesa.TexSubImage2D(target, level, strip->x, strip->y, width,
				   height, texel->format, texel->type, data);
	else if (has_slices)
		mesa.CompressedTexSubImage3D(target, level, strip->x, strip->y,
					     strip->z, width, height, 1,
					     texel->format, size, data);
	else
		mesa.CompressedTexSubImage2D(target, level, strip->x, strip->y,
					     width, height, texel->format, size,
					     data);
}

static bool upload_to_bound(const struct image_call *call,
			    const struct texel_box *box,
			    const struct texel *texel)
{
	size_t row = (size_t)blocks_in(box->width, texel->width) * texel->size;
	GLsizei rows = MIN(blocks_in(box->height, texel->height),
			   (GLsizei)(STRIP_BYTES / row + 1));
	GLsizei step = rows * texel->height;
	struct texel_box strip = *box;
	char *data = malloc(rows * row);

	if (!data)
		return false;
	for (size_t at = 0; at < rows * row; at += texel->size)
		memcpy(data + at, texel->bytes, texel->size);
	mesa_take_error();
	for (; strip.z < box->z + box->depth; strip.z++) {
		for (GLsizei done = 0; done < box->height; done += step) {
			strip.y = box->y + done;
			strip.height = MIN(step, box->height - done);
			upload_strip(call->target, call->level, &strip, texel,
				     data);
		}
	}
	free(data);
	return !mesa_take_error();
}

bool mesa_upload_texels(const struct mesa_profile *profile,
			const struct image_call *call,
			const struct texel_box *box, const struct texel *texel)
{
	GLenum target = whole_target(call->target);
	GLuint name = name_of(call);
	GLuint bound = name_of(&(struct image_call){ .target = target });
	struct pixel_store store;
	bool done;

	/* One that another context has deleted could not be bound again. */
	if (mesa_list_mode(profile) ||
	    (bound != name && bound && !mesa.IsTexture(bound)))
		return false;
	if (bound != name)
		mesa.BindTexture(target, name);
	mesa_pixel_store_reset(profile, false, &store);
	done = upload_to_bound(call, box, texel);
	mesa_pixel_store_restore(&store);
	if (bound != name)
		mesa.BindTexture(target, bound);
	return done;
}
