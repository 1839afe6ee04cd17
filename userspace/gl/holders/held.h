/* SPDX-License-Identifier: MIT */
/* Tells the observer what keeps deleted objects alive, buffers among them. */
#ifndef GEMGL_GL_HOLDERS_HELD_H
#define GEMGL_GL_HOLDERS_HELD_H

#include "gl/objects/follow.h"

/* Every holder in a share group that is still there at the exit. */
void held_tell_group(struct group *group);
/*
 * The objects that end with this context and, if it is the @last, with its
 * group. Its bindings are left out: they let go now, and that is no mistake.
 */
void held_tell_context(struct context *ctx, bool last);

#endif
