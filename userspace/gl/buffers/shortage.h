/* SPDX-License-Identifier: MIT */
/* What an allocation does when VRAM is short. */
#ifndef GEMGL_GL_BUFFERS_SHORTAGE_H
#define GEMGL_GL_BUFFERS_SHORTAGE_H

#include "gl/core/state.h"

/*
 * Waits a little for the stores that only rendering keeps, and may give up the
 * group's lock for it. True to try again. *@step starts as 0.
 */
bool shortage_wait(struct context *ctx, uint64_t size, int *step);
/*
 * Raises GL_OUT_OF_MEMORY. @error is the device's, or -ECANCELED if the observer
 * has chosen the allocation to fail.
 */
void shortage_report(struct context *ctx, uint64_t size, int error);

#endif
