/* SPDX-License-Identifier: MIT */
/* Keeps small pictures of the textures that may turn out to be leaks. */
#ifndef GEMGL_CHECK_OBJECTS_THUMBNAILS_H
#define GEMGL_CHECK_OBJECTS_THUMBNAILS_H

#include "gl/observer.h"

/* True takes from the budget, whether or not a thumbnail follows. */
bool thumbnails_reserve(const struct observed *texture);
void thumbnails_add(const struct observed *texture,
		    const struct thumbnail *thumbnail);

#endif
