/* SPDX-License-Identifier: MIT */
/* Mesa's vendor libraries, and its GL commands. */
#ifndef GEMGL_RENDERER_MESA_H
#define GEMGL_RENDERER_MESA_H

#include <stdbool.h>

#include "mesa_commands.h"

/* They act on the calling thread's context, whether EGL or GLX made it. */
extern struct mesa_commands mesa;

/*
 * Has Mesa, in this process and its children, render with llvmpipe. It sets
 * variables, so it is for the time when the library is loaded.
 */
void mesa_select_software(void);
/* Mesa sets an EGL display up between these; @on_node, with a render node. */
void mesa_begin_display(bool on_node);
void mesa_end_display(bool on_node);
/* Loads a vendor library and finds its entry. NULL, after saying why. */
void *mesa_load(const char *library, const char *entry);
/* Fills in @mesa, the first time that it is called. */
void mesa_resolve(void *(*look_up)(const void *source, const char *name),
		  const void *source);

static inline GLint mesa_integer(GLenum pname)
{
	GLint value = 0;

	mesa.GetIntegerv(pname, &value);
	return value;
}

static inline GLint mesa_indexed_integer(GLenum pname, GLuint index)
{
	GLint value = 0;

	mesa.GetIntegeri_v(pname, index, &value);
	return value;
}

#endif
