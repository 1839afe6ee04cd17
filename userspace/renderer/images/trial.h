/* SPDX-License-Identifier: MIT */
/*
 * Whether Mesa would refuse a storage command for a fault in it, found out with
 * no allocation: sizes are held against Mesa's limits, and the rest is tried on
 * a scratch object with next to no texels. It changes no state of the program's,
 * and leaves errors behind.
 */
#ifndef GEMGL_RENDERER_IMAGES_TRIAL_H
#define GEMGL_RENDERER_IMAGES_TRIAL_H

#include "renderer/images/image_call.h"

bool mesa_finds_fault(const struct image_call *call);

#endif
