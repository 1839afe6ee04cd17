/* SPDX-License-Identifier: MIT */
/* The texels that an access stands for, where undefined contents are followed. */
#ifndef GEMGL_CHECK_CONTENTS_REGIONS_H
#define GEMGL_CHECK_CONTENTS_REGIONS_H

#include "check/contents/cause.h"
#include "check/contents/texels.h"

/*
 * Only a surface, and an image with both depth and stencil, has several aspects.
 * Any other counts as ASPECT_COLOR, whatever it holds.
 */
bool region_has_aspects(const struct image_access *access);
unsigned int region_aspects(const struct image_access *access);

/* What it reaches in the level that is @step after its first. */
struct texels region_of_level(const struct image_access *access, uint32_t step);
/* What a draw may reach of an attachment. */
struct texels region_drawn(const struct operation *operation,
			   const struct image_access *attachment);

/* Is nothing defined of all that it reaches in @aspects? Then @cause is set. */
bool region_is_undefined(const struct image_access *access,
			 unsigned int aspects, union cause *cause);

/*
 * A surface's colour buffers count as one until it is first swapped, since GL may
 * call a pbuffer's either. From then on the front one is not followed.
 */
bool region_is_in_front(const struct image_access *access);

#endif
