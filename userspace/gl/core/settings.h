/* SPDX-License-Identifier: MIT */
/* What the environment and the observer ask for. */
#ifndef GEMGL_GL_CORE_SETTINGS_H
#define GEMGL_GL_CORE_SETTINGS_H

#include "util/fill.h"
#include "util/kinds.h"

struct settings {
	uint32_t selected; /* The set of kinds that GEMGL_OBJECTS names. */
	bool reuse_names;
	bool portable_limits;
	enum fill fill; /* That of GEMGL_POISON. */
	bool poisons; /* It has one, or the observer has choose_fill(). */
	bool describes; /* The observer has operation(). */
	bool tells_errors; /* It has error(). */
};

extern struct settings settings __attribute__((visibility("hidden")));

/* Reads the variables, once. False, after saying why, if one is bad. */
bool settings_load(void);

/* A selected kind is counted, its images are charged, and it has events. */
static inline bool is_selected(enum kind kind)
{
	return settings.selected & BIT(kind);
}

/*
 * OpenGL's kinds hold each other, so all are followed if one is selected. To
 * describe a draw takes them all too.
 */
static inline bool gl_objects_are_followed(void)
{
	return (settings.selected & KINDS_OF_GL & ~BIT(KIND_BUFFER)) ||
	       settings.describes;
}

#endif
