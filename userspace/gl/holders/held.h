/* SPDX-License-Identifier: MIT */
/* Tells the observer what keeps deleted objects alive, buffers among them. */
#ifndef GEMGL_GL_HOLDERS_HELD_H
#define GEMGL_GL_HOLDERS_HELD_H

#include "gl/objects/follow.h"

/* Every holder in the share group. */
void held_tell_group(struct group *group);
/* Only those that end with this context, of the selected kinds. */
void held_tell_context(struct context *ctx);

#endif
