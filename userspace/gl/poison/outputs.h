/* SPDX-License-Identifier: MIT */
/* Sends pixels to an observer that has output(), and does nothing otherwise. */
#ifndef GEMGL_GL_POISON_OUTPUTS_H
#define GEMGL_GL_POISON_OUTPUTS_H

#include "gl/core/state.h"

/* After a command that has read pixels back, and that was described. */
void output_read_back(struct context *ctx);
/* Before a swap of the current surface. */
void output_frame(const char *command, GLsizei width, GLsizei height);

#endif
