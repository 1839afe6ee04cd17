/* SPDX-License-Identifier: MIT */
/* What the generated wrappers of followed commands are written against. */
#ifndef GEMGL_GL_FOLLOWED_H
#define GEMGL_GL_FOLLOWED_H

#include "gl/holders/texture.h"
#include "gl/holders/vertex_array.h"
#include "gl/images/sharing.h"
#include "gl/images/storage.h"
#include "gl/objects/attachments.h"
#include "gl/objects/bindings.h"
#include "gl/objects/deletion.h"
#include "gl/objects/naming.h"
#include "gl/lists/call.h"
#include "gl/lists/compile.h"
#include "renderer/identity.h"
#include "util/interposer.h"

#define NEEDED_FOR_ANY (KINDS_OF_GL & ~BIT(KIND_BUFFER))
#define NEEDED_FOR_OBSERVER BIT(KIND_COUNT) /* It is no kind. */
#define NEEDED_FOR_IMAGES (BIT(KIND_TEXTURE) | BIT(KIND_RENDERBUFFER))

extern const struct interposer followed_commands[];
extern const size_t followed_command_count;

#endif
