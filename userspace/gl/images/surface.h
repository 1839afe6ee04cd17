/* SPDX-License-Identifier: MIT */
/*
 * The VRAM of pbuffers and windows, for the glvnd layer. A surface that is
 * destroyed keeps its store for as long as a thread draws to it.
 */
#ifndef GEMGL_GL_IMAGES_SURFACE_H
#define GEMGL_GL_IMAGES_SURFACE_H

#include "gl/objects/displays.h"

struct surface_size {
	uint32_t width, height;
	uint32_t pixel_bits; /* Of all its buffers and samples together. */
};

static inline uint32_t surface_pixel_bits(int color, int color_buffers,
					  int depth_and_stencil, int samples)
{
	return (color * color_buffers + depth_and_stencil) * MAX(samples, 1);
}

/* The store for a surface that is to be made. False if it does not fit. */
bool surface_allocate(const void *display, const struct surface_size *size,
		      struct image **image);
/* Takes over @image. A @window is measured again at swaps. */
void surface_created(const void *display, uintptr_t handle, struct image *image,
		     const struct surface_size *window);

bool surface_is_known(const void *display, uintptr_t handle);
/*
 * The same for an X window that GLX draws to and did not make. It is a surface
 * only while it is current.
 */
void surface_adopted(const void *display, uintptr_t handle, struct image *image,
		     const struct surface_size *window);

/* Returns whether it is a window, and due for surface_resize(). */
bool surface_swapped(const void *display, uintptr_t handle);
/* False if it does not fit, and then keeps the store that it had. */
bool surface_resize(const void *display, uintptr_t handle, uint32_t width,
		    uint32_t height);

/* The surface that this thread draws to or reads from. False if there is none. */
bool surface_current(bool read, struct observed *surface);
/* This thread now draws to these, which may be 0. */
void surfaces_make_current(const void *display, uintptr_t draw, uintptr_t read);

#endif
