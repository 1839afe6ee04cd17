/* SPDX-License-Identifier: MIT */
/*
 * What the process holds. On the kernel device the answer is the kernel's,
 * and the library must agree with it.
 */
#ifndef HARNESS_COUNTS_H
#define HARNESS_COUNTS_H

#include "proc.h"

extern bool on_kernel;

uint64_t live_handles(void);
uint64_t live_bytes(void);
#define CHECK_HANDLES(expected) CHECK_EQ(live_handles(), expected)

/* A key of fdinfo, summed over the process's gemgl clients. */
uint64_t fdinfo_total(const char *key);
/* The library's DRM descriptor, or -1. */
int drm_descriptor(void);
bool kernel_has_handle(uint32_t handle);
/* Bytes of the kernel device's VRAM that all clients use. */
uint64_t kernel_vram_used(void);

#endif
