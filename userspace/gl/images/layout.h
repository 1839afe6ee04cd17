/* SPDX-License-Identifier: MIT */
/* The levels that a texture or a renderbuffer has, and what they add up to. */
#ifndef GEMGL_GL_IMAGES_LAYOUT_H
#define GEMGL_GL_IMAGES_LAYOUT_H

#include <stddef.h>

#include "gl/images/format.h"

#define MAX_LEVELS 16
#define MAX_FACES 6

struct level {
	uint32_t width, height, depth; /* A width of 0 if there is none. */
	struct block block;
};

/* An object's details. Only layout_size() bytes of it are there. */
struct layout {
	GLenum target;
	bool immutable;
	uint32_t samples;
	unsigned int reach; /* No level from here on is set, or to be read. */
	struct level levels[MAX_LEVELS * MAX_FACES]; /* By level, then face. */
};

/* A command, with all else that decides what it does to a layout. */
struct change {
	/* Its target is set, even if the command has no such parameter. */
	struct image_call call;
	struct block block;
	bool measured; /* @block is more than an estimate. */
	/* It goes on to fill the levels after the base one, up to the last. */
	bool makes_mipmaps;
	GLint base_level, last_level;
};

size_t layout_size(GLenum target);
void layout_init(struct layout *layout, GLenum target);
void layout_copy(struct layout *to, const struct layout *from);
uint64_t layout_bytes(const struct layout *layout);
uint64_t level_bytes(const struct level *level);
/* False for numbers that Mesa refuses whatever its limits. */
bool change_is_plausible(const struct image_call *call);
/* The level that the command itself defines. */
struct level change_level(const struct change *change);
void layout_apply(struct layout *layout, const struct change *change);
/* Asks Mesa for every level of the texture that @call names. */
void layout_measure(struct layout *layout, const struct image_call *call,
		    bool es);

#endif
