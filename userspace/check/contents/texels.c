// SPDX-License-Identifier: MIT
#include "check/contents/texels.h"

#include <GL/gl.h>

#include "util/macros.h"

bool texels_are_in_rows(const struct image_access *access)
{
	return access->target == GL_TEXTURE_1D_ARRAY ||
	       access->target == GL_TEXTURE_1D;
}

struct texels texels_of(const struct image_access *access)
{
	const struct box *box = &access->box, *extent = &access->extent;
	const int64_t start[DIMENSIONS] = { box->x, box->y, box->z };
	const int64_t size[DIMENSIONS] = { box->width, box->height,
					   box->depth };
	const int64_t limit[DIMENSIONS] = { extent->width, extent->height,
					    extent->depth };
	int layers = texels_are_in_rows(access) ? 1 : 2;
	struct texels texels = {
		.store = store_of(access),
		.level = access->view_level + access->level,
		.aspects = access->aspects,
	};

	for (int axis = 0; axis < DIMENSIONS; axis++) {
		texels.start[axis] = MAX(start[axis], 0);
		texels.end[axis] = MIN(start[axis] + size[axis], limit[axis]);
	}
	texels.start[layers] += access->view_layer;
	texels.end[layers] += access->view_layer;
	return texels;
}

static void clip(struct texels *texels, int axis, int64_t start, int64_t size)
{
	texels->start[axis] = MAX(texels->start[axis], start);
	texels->end[axis] = MIN(texels->end[axis], start + size);
}

struct texels texels_in_view(const struct operation *operation,
			     const struct image_access *attachment)
{
	const struct box *viewport = &operation->viewport;
	struct texels texels = texels_of(attachment);

	clip(&texels, 0, viewport->x, viewport->width);
	if (attachment->target != GL_TEXTURE_1D_ARRAY)
		clip(&texels, 1, viewport->y, viewport->height);
	return texels;
}

bool texels_contain(const struct texels *outer, const struct texels *inner)
{
	for (int axis = 0; axis < DIMENSIONS; axis++)
		if (inner->start[axis] < outer->start[axis] ||
		    inner->end[axis] > outer->end[axis])
			return false;
	return true;
}

int64_t texels_volume(const struct texels *texels)
{
	int64_t product = 1;

	for (int axis = 0; axis < DIMENSIONS; axis++)
		product *= MAX(texels->end[axis] - texels->start[axis], 0);
	return product;
}

bool texels_meet(const struct texels *a, const struct texels *b,
		 struct texels *common)
{
	if (a->level != b->level || !(a->aspects & b->aspects))
		return false;
	for (int axis = 0; axis < DIMENSIONS; axis++) {
		common->start[axis] = MAX(a->start[axis], b->start[axis]);
		common->end[axis] = MIN(a->end[axis], b->end[axis]);
		if (common->start[axis] >= common->end[axis])
			return false;
	}
	common->store = a->store;
	common->level = a->level;
	common->aspects = a->aspects & b->aspects;
	return true;
}
