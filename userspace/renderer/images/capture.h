/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_RENDERER_IMAGES_CAPTURE_H
#define GEMGL_RENDERER_IMAGES_CAPTURE_H

#include "renderer/profile.h"

/*
 * Reads what a swap of the current read surface would show, as bytes of RGBA. It
 * leaves errors behind and no pack buffer bound, and changes no other state.
 */
bool mesa_capture_surface(const struct mesa_profile *profile, GLsizei width,
			  GLsizei height, void *pixels);

#endif
