/* SPDX-License-Identifier: MIT */
/* Contexts and pbuffers through EGL or GLX, for GL or GL ES. */
#ifndef GEMGL_TESTS_PLATFORM_H
#define GEMGL_TESTS_PLATFORM_H

#include <stdbool.h>
#include <stdint.h>

extern bool is_glx, is_es;

/* "egl-gl", "egl-es", "glx-gl" or "glx-es". Any of "-debug" and "-no-error" may follow. */
void platform_open(const char *name);
void *platform_context(void *share);
void platform_make_current(void *context);
void platform_destroy_context(void *context);
uintptr_t platform_pbuffer(void);
void platform_destroy_pbuffer(uintptr_t pbuffer);

#endif
