/* SPDX-License-Identifier: MIT */
/* The kinds of object that can be selected, and how users name them. */
#ifndef GEMGL_UTIL_KINDS_H
#define GEMGL_UTIL_KINDS_H

#include <stdbool.h>
#include <stdint.h>

#include "util/macros.h"

enum kind {
	KIND_BUFFER,
	KIND_TEXTURE,
	KIND_RENDERBUFFER,
	KIND_FRAMEBUFFER,
	KIND_VERTEX_ARRAY,
	KIND_SAMPLER,
	KIND_QUERY,
	KIND_SYNC,
	KIND_SHADER,
	KIND_PROGRAM,
	KIND_ARB_PROGRAM,
	KIND_PIPELINE,
	KIND_FEEDBACK,
	KIND_LIST,
	KIND_CONTEXT,
	KIND_SURFACE,
	KIND_EGL_IMAGE,
	KIND_EGL_SYNC,
	KIND_COUNT,
};

/* A set of kinds has BIT(kind) for each. */
#define KINDS_ALL (BIT(KIND_COUNT) - 1)
#define KINDS_OF_DISPLAY                                               \
	(BIT(KIND_CONTEXT) | BIT(KIND_SURFACE) | BIT(KIND_EGL_IMAGE) | \
	 BIT(KIND_EGL_SYNC))
#define KINDS_OF_GL (KINDS_ALL & ~KINDS_OF_DISPLAY)
/* Those that take VRAM, beside buffers. */
#define KINDS_WITH_IMAGE \
	(BIT(KIND_TEXTURE) | BIT(KIND_RENDERBUFFER) | BIT(KIND_SURFACE))

/* What an object belongs to, and goes with if it is never deleted. */
enum scope {
	SCOPE_GROUP,
	SCOPE_CONTEXT,
	SCOPE_DISPLAY,
};

struct kind_info {
	const char *noun, *plural;
	const char *word; /* In a list of kinds. Two kinds may share one. */
	const char *deleter;
	enum scope scope;
	bool named_by_pointer;
};

extern const struct kind_info kinds[KIND_COUNT];

#define KINDS_FORMS                                                           \
	"all, or a list with commas of: buffers, textures, renderbuffers, "   \
	"framebuffers, vertex-arrays, samplers, queries, syncs, shaders, "    \
	"programs, pipelines, transform-feedbacks, display-lists, contexts, " \
	"surfaces, images"

/* Would a glDelete*() of these @count names delete nothing? */
static inline bool names_are_zero(int count, const uint32_t *names)
{
	while (count > 0 && names && !names[count - 1])
		count--;
	return !count;
}

/* Reads one of KINDS_FORMS. Fails, leaving @set alone, for anything else. */
bool kinds_parse(const char *text, uint32_t *set);

#endif
