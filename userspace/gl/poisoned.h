/* SPDX-License-Identifier: MIT */
/* What the generated wrappers of generate/poisoning.py are written against. */
#ifndef GEMGL_GL_POISONED_H
#define GEMGL_GL_POISONED_H

#include "gl/frames.h"
#include "gl/poison/attempt.h"
#include "gl/poison/draws.h"
#include "gl/poison/framebuffers.h"
#include "gl/poison/images.h"
#include "gl/poison/outputs.h"
#include "util/interposer.h"
#include "util/kinds.h"

extern const struct interposer poisoned_commands[];
extern const size_t poisoned_command_count;

#endif
