/* SPDX-License-Identifier: MIT */
/* How many freed pages the embedded device keeps, and for how long. */
#ifndef GEMGL_DEVICE_EMBEDDED_CACHE_H
#define GEMGL_DEVICE_EMBEDDED_CACHE_H

#include "device/embedded/state.h"

/* Frees an extent that does not fit in the pool's grant. Takes both locks. */
void embedded_cache_overflow(struct embedded_device *device,
			     struct embedded_pool *pool, struct extent *extent);

#endif
