/* SPDX-License-Identifier: MIT */
/* The boxes of each image's store that are known to be undefined. */
#ifndef GEMGL_CHECK_CONTENTS_UNDEFINED_TEXELS_H
#define GEMGL_CHECK_CONTENTS_UNDEFINED_TEXELS_H

#include "check/contents/cause.h"
#include "check/contents/texels.h"

/* A store that would have more boxes is taken to be defined. */
#define MOST_PATCHES 256

struct patch {
	struct texels texels;
	union cause cause;
};

bool undefined_texels_exist(void);
/* The aspects that are undefined anywhere in the image's store. */
unsigned int undefined_texels_aspects(const struct observed *image);
/* Gives up to @room parts of @texels that are undefined, and their number. */
size_t undefined_texels_within(const struct texels *texels,
			       struct patch *patches, size_t room);
/* Is every one of them undefined, in each aspect? Then @cause is set. */
bool undefined_texels_cover(const struct texels *texels, union cause *cause);

/* What is added lasts for as long as @image has that store. */
void undefined_texels_add(const struct observed *image,
			  const struct texels *texels, union cause cause);
void undefined_texels_remove(const struct texels *texels);

/* @image now has @store, which is NULL at its end. */
void undefined_texels_note_store(const struct observed *image,
				 const void *store);
void undefined_texels_forget(const struct observed *image);
/* Those of textures and renderbuffers. */
void undefined_texels_forget_objects(void);
void undefined_texels_forget_surfaces(void);

#endif
