/* SPDX-License-Identifier: MIT */
/* The binding points: one table that bind, query and delete all walk. */
#ifndef GEMGL_GL_CORE_TARGETS_H
#define GEMGL_GL_CORE_TARGETS_H

#include "renderer/mesa.h"
#include "util/macros.h"

enum target {
	TARGET_ARRAY,
	TARGET_ELEMENT, /* Its binding belongs to the vertex array. */
	/* These have indexed bindings too. Shaders reach the first three. */
	TARGET_UNIFORM,
	TARGET_STORAGE,
	TARGET_ATOMIC,
	TARGET_FEEDBACK,

	TARGET_PACK,
	TARGET_UNPACK,
	TARGET_COPY_READ,
	TARGET_COPY_WRITE,
	TARGET_DRAW_INDIRECT,
	TARGET_DISPATCH_INDIRECT,
	TARGET_PARAMETER,
	TARGET_QUERY,
	TARGET_TEXTURE,
	TARGET_COUNT,
};

struct target_info {
	GLenum target;
	GLenum binding_query;
	GLenum count_query; /* For the number of bindings that shaders reach. */
	GLenum alignment_query; /* For their offsets; without one it is 4. */
	const char *name;
};

extern const struct target_info targets[TARGET_COUNT];

/* TARGET_COUNT if it is none. */
enum target target_search(GLenum target);

static inline enum target target_find(GLenum target)
{
	if (likely(target == GL_ARRAY_BUFFER))
		return TARGET_ARRAY;
	if (target == GL_UNIFORM_BUFFER)
		return TARGET_UNIFORM;
	return target == GL_ELEMENT_ARRAY_BUFFER ? TARGET_ELEMENT :
						   target_search(target);
}

#endif
