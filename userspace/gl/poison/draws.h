/* SPDX-License-Identifier: MIT */
/*
 * As a count in an indirect command, a fill would keep llvmpipe busy for days. As
 * an index into the program's own memory, it would crash. These tell such a draw
 * or dispatch, which the wrapper then leaves out.
 */
#ifndef GEMGL_GL_POISON_DRAWS_H
#define GEMGL_GL_POISON_DRAWS_H

#include "gl/describe/draw.h"

bool draw_is_poisoned(struct context *ctx, const struct draw_call *call);
bool dispatch_is_poisoned(struct context *ctx, GLintptr offset);

#endif
