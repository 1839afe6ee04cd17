/* SPDX-License-Identifier: MIT */
/* Memory behind a descriptor: a dma-buf, or the embedded device's memfd. */
#ifndef GEMGL_DEVICE_SHARED_H
#define GEMGL_DEVICE_SHARED_H

#include "device/backend.h"

/* @memory comes with its pool, and for shared_create() its size. */
int shared_create(struct device_memory *memory);
int shared_import(struct device_memory *memory, int fd);
void shared_release(struct device *device, struct shared_memory *shared);

#endif
