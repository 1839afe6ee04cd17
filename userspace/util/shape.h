/* SPDX-License-Identifier: MIT */
/* What an object with a store is, in GL's own terms. */
#ifndef GEMGL_UTIL_SHAPE_H
#define GEMGL_UTIL_SHAPE_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* What does not apply is 0. It has no padding, so its bytes tell it. */
struct shape {
	uint32_t width, height, depth; /* Of the first level that is there. */
	uint16_t target; /* A texture's. */
	uint16_t format; /* The internal one, as the program gave it. */
	uint16_t usage; /* From glBufferData(). */
	uint16_t storage_flags; /* From glBufferStorage(). */
	uint8_t first_level, levels, samples;
	uint8_t is_immutable; /* Of a buffer. */
};

static inline bool shape_is_known(const struct shape *shape)
{
	return shape->width || shape->usage || shape->is_immutable;
}

static inline bool shape_equals(const struct shape *a, const struct shape *b)
{
	return !memcmp(a, b, sizeof(*a));
}

#define THUMBNAIL_SIDE 96

/* A texture made small. Its rows are packed, and row 0 is first. */
struct thumbnail {
	uint32_t width, height;
	uint8_t rgba[THUMBNAIL_SIDE * THUMBNAIL_SIDE][4];
};

#endif
