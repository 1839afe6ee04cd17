/* SPDX-License-Identifier: MIT */
/* What the generated wrappers of described commands are written against. */
#ifndef GEMGL_GL_DESCRIBE_DESCRIBED_H
#define GEMGL_GL_DESCRIBE_DESCRIBED_H

#include "gl/core/command.h"
#include "gl/describe/attributes.h"
#include "gl/describe/draw.h"
#include "gl/describe/framebuffer.h"
#include "gl/describe/pixels.h"
#include "gl/describe/shaders.h"
#include "gl/describe/transfer.h"
#include "gl/holders/vertex_array.h"
#include "gl/objects/ordering.h"
#include "util/interposer.h"

extern const struct interposer described_commands[];
extern const size_t described_command_count;

#endif
