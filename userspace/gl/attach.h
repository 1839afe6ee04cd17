/* SPDX-License-Identifier: MIT */
/* Finds the observer, and tells it of what concerns a whole context. */
#ifndef GEMGL_GL_ATTACH_H
#define GEMGL_GL_ATTACH_H

#include "gl/core/state.h"

void observer_load(void);

/* These do nothing without an observer. @last: its share group ends with it. */
void observe_context_ending(struct context *ctx, bool last);
void observe_no_context(const char *command);

#endif
