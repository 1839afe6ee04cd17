/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_UTIL_CLOCK_H
#define GEMGL_UTIL_CLOCK_H

#include <stdint.h>

/*
 * The real CLOCK_MONOTONIC, even under a preloaded library that fakes the time,
 * such as faketime. The first call takes the loader's lock.
 */
uint64_t monotonic_ns(void);

#endif
