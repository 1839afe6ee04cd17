/* SPDX-License-Identifier: MIT */
/* EGL's one device, the DRM nodes that it names, and the displays on it. */
#ifndef GEMGL_GLVND_EGL_DEVICES_H
#define GEMGL_GLVND_EGL_DEVICES_H

#include <glvnd/libeglabi.h>
#include <stdbool.h>

#include "glvnd/hooks.h"

extern const struct hook egl_device_hooks[];

/* Puts our getPlatformDisplay() in the place of Mesa's. */
void egl_devices_init(__EGLapiImports *imports);
/* Whether Mesa is to open a render node when it initializes this display. */
bool egl_display_opens_node(EGLDisplay display);
/* Whether its windows' colour buffers are objects in this process's VRAM. */
bool egl_display_has_windows_in_vram(EGLDisplay display);

#endif
