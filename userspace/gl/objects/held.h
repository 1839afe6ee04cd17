/* SPDX-License-Identifier: MIT */
/* Tells the observer what keeps deleted objects alive, buffers among them. */
#ifndef GEMGL_GL_OBJECTS_HELD_H
#define GEMGL_GL_OBJECTS_HELD_H

#include "gl/objects/watch.h"

/* Every holder in the share group. */
void held_tell_group(struct group *group);
/* Only the watched objects that go with this context. */
void held_tell_context(struct context *ctx);

#endif
