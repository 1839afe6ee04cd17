/* SPDX-License-Identifier: MIT */
/* Boxes of texels, as they lie in a store. */
#ifndef GEMGL_CHECK_CONTENTS_TEXELS_H
#define GEMGL_CHECK_CONTENTS_TEXELS_H

#include "gl/operation.h"

#define DIMENSIONS 3

/* A box in one level of a store, whichever view it is reached through. */
struct texels {
	const void *store;
	uint32_t level;
	unsigned int aspects;
	int64_t start[DIMENSIONS], end[DIMENSIONS];
};

static inline const void *store_of(const struct image_access *access)
{
	return access->image.store ?: access->image.object;
}

/* What an access reaches in its first level. */
struct texels texels_of(const struct image_access *access);
/* The same for an attachment of a draw, within its viewport. */
struct texels texels_in_view(const struct operation *operation,
			     const struct image_access *attachment);
bool texels_contain(const struct texels *outer, const struct texels *inner);
/* Do two of one store overlap in any aspect? Only then is @common set whole. */
bool texels_meet(const struct texels *a, const struct texels *b,
		 struct texels *common);
int64_t texels_volume(const struct texels *texels);
/* Do the image's layers count along y? */
bool texels_are_in_rows(const struct image_access *access);

#endif
