/* SPDX-License-Identifier: MIT */
/* The levels that a texture or a renderbuffer has, and what they add up to. */
#ifndef GEMGL_GL_IMAGES_LAYOUT_H
#define GEMGL_GL_IMAGES_LAYOUT_H

#include <stddef.h>

#include "gl/images/format.h"
#include "util/shape.h"

#define MAX_LEVELS 16
#define MAX_FACES 6

struct level {
	uint32_t width, height, depth; /* A width of 0 if there is none. */
	struct block block;
	GLenum format; /* The internal one. */
};

/* An object's details. Only layout_size() bytes of it are there. */
struct layout {
	GLenum target;
	bool immutable;
	uint32_t samples;
	/* Where a view's level 0 and layer 0 are in the store that it shares. */
	uint32_t view_level, view_layer;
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

/* The parameters of glTextureView(). */
struct view_call {
	GLenum format;
	GLuint first_level, levels, first_layer, layers;
};

size_t layout_size(GLenum target);
void layout_init(struct layout *layout, GLenum target);
void layout_copy(struct layout *to, const struct layout *from);
/* All zeros if it has no such level. @layout may be NULL. */
struct level layout_level(const struct layout *layout, unsigned int level,
			  unsigned int face);
/*
 * Counts the levels from @base that a chain of mipmaps would have, up to @last,
 * and returns whether every face of them is there in the right size.
 */
bool layout_has_chain(const struct layout *layout, GLuint base, GLuint last,
		      uint32_t *count);
/* The size that the mipmap after @level would have. */
struct level layout_next_level(const struct layout *layout, GLuint level);
/* Gives a new view, which has its target, these levels and layers of @source. */
void layout_view(struct layout *view, const struct layout *source,
		 const struct view_call *call);
uint64_t layout_bytes(const struct layout *layout);
/* @layout may be NULL. */
struct shape layout_shape(const struct layout *layout);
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
