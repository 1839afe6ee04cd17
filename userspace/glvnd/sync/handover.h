/* SPDX-License-Identifier: MIT */
/*
 * Rendering that leaves the process. A GPU's driver puts a fence on a shared
 * buffer when it flushes, and the display or a compositor waits for that.
 * llvmpipe puts none, so the rendering has to be finished instead. This finds out
 * which programs need that, so that the others keep drawing in the background.
 * A window needs nothing: Mesa waits in the swap, on every platform.
 */
#ifndef GEMGL_GLVND_SYNC_HANDOVER_H
#define GEMGL_GLVND_SYNC_HANDOVER_H

#include <EGL/egl.h>

#include "glvnd/hooks.h"

extern const struct hook egl_handover_hooks[];

/* The program has made an EGLImage from something of this kind. */
void handover_note_image(EGLenum target);

#endif
