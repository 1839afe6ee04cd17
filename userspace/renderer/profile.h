/* SPDX-License-Identifier: MIT */
/* What kind of context Mesa has made. All of these may leave errors behind. */
#ifndef GEMGL_RENDERER_PROFILE_H
#define GEMGL_RENDERER_PROFILE_H

#include "renderer/mesa.h"

struct mesa_profile {
	bool es, es1, core, no_error;
};

/* Readies a context that is current for the first time. NULL, or why not. */
const char *mesa_adopt_context(struct mesa_profile *profile);
bool mesa_has_buffer_target(GLenum target, bool no_error);

static inline const char *mesa_string(GLenum name)
{
	return (const char *)mesa.GetString(name);
}

static inline const char *mesa_extension(GLuint index)
{
	return (const char *)mesa.GetStringi(GL_EXTENSIONS, index);
}

/* GL_COMPILE or GL_COMPILE_AND_EXECUTE while a display list is open, or 0. */
static inline GLenum mesa_list_mode(const struct mesa_profile *profile)
{
	return profile->es || profile->core ? 0 : mesa_integer(GL_LIST_MODE);
}

#endif
