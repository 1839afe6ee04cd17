/* SPDX-License-Identifier: MIT */
/* The commands of EGL's sync objects. */
#ifndef GEMGL_GLVND_SYNC_EGL_SYNCS_H
#define GEMGL_GLVND_SYNC_EGL_SYNCS_H

#include "glvnd/hooks.h"

extern const struct hook egl_sync_hooks[];

#endif
