/* SPDX-License-Identifier: MIT */
/* Says what keeps deleted buffers alive. It walks the whole share group. */
#ifndef GEMGL_GL_HOLDERS_HOLDERS_H
#define GEMGL_GL_HOLDERS_HOLDERS_H

#include "gl/core/state.h"

typedef void holder_fn(const struct group *group, const struct buffer *buffer,
		       const char *holder);

void holders_of_deleted(struct group *group, holder_fn *report);

#endif
