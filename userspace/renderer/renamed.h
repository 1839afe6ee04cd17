/* SPDX-License-Identifier: MIT */
/* The generated wrappers of renaming.h. */
#ifndef GEMGL_RENDERER_RENAMED_H
#define GEMGL_RENDERER_RENAMED_H

#include "renderer/renaming.h"
#include "util/interposer.h"

extern const struct interposer renamed_commands[];
extern const size_t renamed_command_count;

#endif
