/* SPDX-License-Identifier: MIT */
/* What GEMGL_OBJECTS and GEMGL_NAMES ask for. */
#ifndef GEMGL_GL_CORE_SETTINGS_H
#define GEMGL_GL_CORE_SETTINGS_H

#include "util/kinds.h"

struct settings {
	uint32_t selected; /* The set of kinds that GEMGL_OBJECTS names. */
	bool reuse_names;
};

extern struct settings settings __attribute__((visibility("hidden")));

/* Reads the variables, once. False, after saying why, if one is bad. */
bool settings_load(void);

/* A selected kind is counted, its images are charged, and it has events. */
static inline bool is_selected(enum kind kind)
{
	return settings.selected & BIT(kind);
}

/* They hold each other, so all of OpenGL's are followed if one is selected. */
static inline bool gl_objects_are_followed(void)
{
	return settings.selected & KINDS_OF_GL & ~BIT(KIND_BUFFER);
}

#endif
