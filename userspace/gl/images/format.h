/* SPDX-License-Identifier: MIT */
/* The nominal size of a format: what its bits add up to, with no padding. */
#ifndef GEMGL_GL_IMAGES_FORMAT_H
#define GEMGL_GL_IMAGES_FORMAT_H

#include "renderer/images/image_call.h"

/* One texel, or one block of a compressed format. */
struct block {
	uint16_t bits;
	uint8_t width, height;
};

/* What a command is likely to make, before Mesa is asked to. */
struct block format_estimate(const struct image_call *call, bool es);
/* What Mesa has made, of the level or the renderbuffer that @call names. */
struct block format_measure(const struct image_call *call, bool es);

/*
 * Measuring takes eight queries, so a context keeps its answers. *@known starts
 * as NULL, and is one block from malloc().
 */
struct known_formats;
bool format_recall(const struct known_formats *known,
		   const struct image_call *call, struct block *block);
void format_remember(struct known_formats **known,
		     const struct image_call *call, struct block block);

#endif
