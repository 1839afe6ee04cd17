/* SPDX-License-Identifier: MIT */
/*
 * What the wrappers of generate/limiting.py are written against. They stand right
 * before Mesa, so the library's own calls meet the same limits as the program's.
 */
#ifndef GEMGL_GL_LIMITS_LIMITED_H
#define GEMGL_GL_LIMITS_LIMITED_H

#include "gl/core/command.h"
#include "gl/limits/links.h"
#include "gl/limits/minimums.h"
#include "gl/limits/refusals.h"
#include "util/interposer.h"
#include "util/kinds.h"

extern const struct interposer limited_commands[];
extern const size_t limited_command_count;

#endif
