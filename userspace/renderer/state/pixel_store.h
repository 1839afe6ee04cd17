/* SPDX-License-Identifier: MIT */
/* Puts the program's pack or unpack state aside, for a transfer of our own. */
#ifndef GEMGL_RENDERER_STATE_PIXEL_STORE_H
#define GEMGL_RENDERER_STATE_PIXEL_STORE_H

#include "renderer/profile.h"

#define PIXEL_STORE_PARAMETERS 9

/* The parameters that were changed. */
struct pixel_store {
	unsigned int count;
	GLenum names[PIXEL_STORE_PARAMETERS];
	GLint values[PIXEL_STORE_PARAMETERS];
};

/*
 * Has pixels lie in client memory with no gaps. The pixel buffer stays unbound
 * afterwards, so the caller marks that binding as stale. It may leave errors.
 */
void mesa_pixel_store_reset(const struct mesa_profile *profile, bool pack,
			    struct pixel_store *saved);
void mesa_pixel_store_restore(const struct pixel_store *saved);

#endif
