/* SPDX-License-Identifier: MIT */
/*
 * The objects of EGL and GLX: contexts, surfaces, images and syncs. Each is known
 * by its display and its handle. These do nothing for a kind that is not
 * followed.
 */
#ifndef GEMGL_GL_OBJECTS_DISPLAYS_H
#define GEMGL_GL_OBJECTS_DISPLAYS_H

#include "gl/objects/object.h"

/* An EGLImage may hold a texture's or a renderbuffer's store. */
#define KINDS_NEEDING_EGL_IMAGES \
	(BIT(KIND_EGL_IMAGE) | BIT(KIND_TEXTURE) | BIT(KIND_RENDERBUFFER))

/* Between these two the caller may use a display's records. */
void displays_lock(void);
void displays_unlock(void);
/* @display may be NULL for any. */
struct object *display_find(const void *display, enum kind kind,
			    uintptr_t handle);
/* A record that does not exist yet: see object_create(). NULL: no memory. */
struct object *display_add(const void *display, enum kind kind,
			   uintptr_t handle);

/* The rest lock for themselves. This takes over @image, which may be NULL. */
void display_object_created(const void *display, enum kind kind,
			    uintptr_t handle, struct image *image);
void display_context_created(const void *display, uintptr_t handle,
			     const struct context *ctx);
/* Before Mesa destroys it. */
void display_object_deleting(const void *display, enum kind kind,
			     uintptr_t handle);
/* Mesa has refused a call that was given this handle. */
void display_object_refused(const void *display, enum kind kind,
			    uintptr_t handle);
/* A reference to its store, or NULL. */
struct image *display_object_image(const void *display, enum kind kind,
				   uintptr_t handle);
/* eglTerminate() or XCloseDisplay(). */
void display_ending(const void *display);

#endif
