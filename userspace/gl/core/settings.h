/* SPDX-License-Identifier: MIT */
/* What GEMGL_OBJECTS and GEMGL_NAMES ask for. */
#ifndef GEMGL_GL_CORE_SETTINGS_H
#define GEMGL_GL_CORE_SETTINGS_H

#include "util/kinds.h"

struct settings {
	uint32_t watched; /* A set of kinds. */
	bool reuse_names;
};

extern struct settings settings __attribute__((visibility("hidden")));

/* Reads the variables, once. False, after saying why, if one is bad. */
bool settings_load(void);

static inline bool is_watched(enum kind kind)
{
	return settings.watched & BIT(kind);
}

/* They hold each other, so all of OpenGL's kinds are followed if one is. */
static inline bool gl_objects_are_followed(void)
{
	return settings.watched & KINDS_OF_GL & ~BIT(KIND_BUFFER);
}

#endif
