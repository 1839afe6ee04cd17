/* SPDX-License-Identifier: MIT */
/* One way to make, delete and ask about each kind of GL object. */
#ifndef HARNESS_OBJECTS_H
#define HARNESS_OBJECTS_H

#include "context.h"

struct object_type {
	const char *noun;
	GLenum type; /* For gemgl_live_objects(). */
	unsigned int apis;
	bool shared;
	/* The result is an object, and is bound nowhere. */
	uintptr_t (*make)(void);
	void (*delete)(uintptr_t name);
	bool (*is)(uintptr_t name);
};

/* It ends with an empty row. */
extern const struct object_type object_types[];

#define for_each_object_type(it)                                        \
	for (const struct object_type *(it) = object_types; (it)->noun; \
	     (it)++)                                                    \
		if (((it)->apis & current->flags) &&                    \
		    (set_step("%s", (it)->noun), true))

/* These leave it bound. Their storage is GL_RGBA8. */
GLuint texture_create(GLsizei side);
GLuint renderbuffer_create(GLsizei side);
GLuint framebuffer_create(void);

#endif
