/* SPDX-License-Identifier: MIT */
/*
 * In the scenarios of --poison and --limits, `bad` says that the option is on. They
 * fail unless they find what they then should. Their argument names an API.
 */
#ifndef GEMGL_TESTS_POISON_SUPPORT_H
#define GEMGL_TESTS_POISON_SUPPORT_H

#include <string.h>

#include "kit.h"

#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))
#define MAGENTA 0xffff00ffu
#define GREEN 0xff00ff00u

static inline bool api_is(const char *name)
{
	return !strcmp(argument, name);
}

/* As stage(), for "compat", "core" or "es". For "es1" it is only made current. */
EGLContext stage_api(EGLContext share);
/* Of the read framebuffer, as bytes of RGBA. */
uint32_t pixel_at(int x, int y);
GLint integer(GLenum query);
/* Leaves it bound. */
GLuint new_texture(GLenum target);

#endif
