/* SPDX-License-Identifier: MIT */
/* The texels that each context has drawn to since its last texture barrier. */
#ifndef GEMGL_CHECK_DRAWS_DRAWN_H
#define GEMGL_CHECK_DRAWS_DRAWN_H

#include "gl/operation.h"

/* A box in one level of a store, whichever view it is reached through. */
struct texels {
	const void *store;
	uint32_t level;
	unsigned int aspects;
	int64_t start[3], end[3];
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

/* Errs towards no: old images and scattered boxes are forgotten. */
bool drawn_covers(const void *context, const struct texels *texels);
void drawn_note_operation(const struct operation *operation);

#endif
