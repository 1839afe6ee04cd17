/* SPDX-License-Identifier: MIT */
/* The embedded device's shareable objects: sealed memfds. */
#ifndef GEMGL_DEVICE_EMBEDDED_MEMFD_H
#define GEMGL_DEVICE_EMBEDDED_MEMFD_H

#include "device/embedded/state.h"

int embedded_shared_create(struct device_pool *pool,
			   struct shared_memory *shared);
int embedded_shared_import(struct device *base, struct shared_memory *shared);
void embedded_shared_close(struct device *base, struct shared_memory *shared);

#endif
