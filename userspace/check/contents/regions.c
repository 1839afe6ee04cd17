// SPDX-License-Identifier: MIT
#include "check/contents/regions.h"

#include <GL/gl.h>

#include "check/contents/surfaces.h"
#include "check/contents/undefined_texels.h"

static bool is_packed(GLenum format)
{
	return format == GL_DEPTH_STENCIL || format == GL_DEPTH24_STENCIL8 ||
	       format == GL_DEPTH32F_STENCIL8 ||
	       format == GL_DEPTH32F_STENCIL8_NV;
}

bool region_has_aspects(const struct image_access *access)
{
	return access->image.kind == KIND_SURFACE || is_packed(access->format);
}

unsigned int region_aspects(const struct image_access *access)
{
	if (access->image.kind == KIND_SURFACE)
		return access->aspects;
	return is_packed(access->format) ? access->aspects & ~ASPECT_COLOR :
					   ASPECT_COLOR;
}

static void shrink(struct image_access *access, uint32_t step)
{
	struct box *extent = &access->extent;

	extent->width = MAX(extent->width >> step, 1);
	if (access->target != GL_TEXTURE_1D_ARRAY)
		extent->height = MAX(extent->height >> step, 1);
	if (access->target == GL_TEXTURE_3D)
		extent->depth = MAX(extent->depth >> step, 1);
	access->box = *extent;
	access->level += step;
}

struct texels region_of_level(const struct image_access *access, uint32_t step)
{
	struct image_access level = *access;

	if (step)
		shrink(&level, step);
	level.aspects = region_aspects(access);
	return texels_of(&level);
}

/* Wide points and lines can stick out of it. */
static bool stays_in_viewport(const struct operation *operation)
{
	const struct draw *draw = operation->draw;

	if (!draw || operation->several_viewports)
		return false;
	for (size_t i = 0; i < draw->batch_count; i++)
		if (draw->batches[i].mode < GL_TRIANGLES ||
		    draw->batches[i].mode > GL_POLYGON)
			return false;
	return true;
}

struct texels region_drawn(const struct operation *operation,
			   const struct image_access *attachment)
{
	struct texels texels = stays_in_viewport(operation) ?
				       texels_in_view(operation, attachment) :
				       texels_of(attachment);

	if (operation->several_viewports) {
		texels.start[0] = 0;
		texels.end[0] = attachment->extent.width;
	}
	if (operation->several_viewports && !texels_are_in_rows(attachment)) {
		texels.start[1] = 0;
		texels.end[1] = attachment->extent.height;
	}
	texels.aspects = region_aspects(attachment);
	return texels;
}

bool region_is_undefined(const struct image_access *access,
			 unsigned int aspects, union cause *cause)
{
	for (uint32_t step = access->level_count; step--;) {
		struct texels texels = region_of_level(access, step);

		texels.aspects = aspects;
		if (!undefined_texels_cover(&texels, cause))
			return false;
	}
	return access->level_count;
}

bool region_is_in_front(const struct image_access *access)
{
	const struct surface_state *state;

	if (access->image.kind != KIND_SURFACE ||
	    access->aspects != ASPECT_COLOR || access->slot == GL_BACK ||
	    access->slot == GL_BACK_LEFT)
		return false;
	state = surface_state_find(&access->image);
	return state && state->was_swapped;
}
