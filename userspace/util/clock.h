/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_UTIL_CLOCK_H
#define GEMGL_UTIL_CLOCK_H

#include <stdint.h>

/*
 * CLOCK_MONOTONIC, past any library that fakes it, as faketime does. The first
 * call takes the loader's lock.
 */
uint64_t monotonic_ns(void);

#endif
