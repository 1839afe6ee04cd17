/* SPDX-License-Identifier: MIT */
/* Finds the observer, and tells it of what concerns a whole context. */
#ifndef GEMGL_GL_ATTACH_H
#define GEMGL_GL_ATTACH_H

#include "gl/core/state.h"

struct observed_error;

void observer_load(void);
/* Only the glvnd layer knows the contexts that the service needs. */
void observer_set_thumbnail_taker(void (*take)(void));
/* Loads it too. If so, it can be told of errors. */
bool observer_wants_errors(void);
void observe_error(const struct observed_error *error);
void observe_egl_error_fetched(uint32_t code);

/* These do nothing without an observer. @last: its share group ends with it. */
void observe_context_ending(struct context *ctx, bool last);
void observe_no_context(const char *command);
void observe_made_current(const struct context *ctx);

#endif
