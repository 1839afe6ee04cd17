/* SPDX-License-Identifier: MIT */
/* The kernel device: a client of gemgl.ko. */
#ifndef GEMGL_DEVICE_KERNEL_H
#define GEMGL_DEVICE_KERNEL_H

#include "device/backend.h"

/* Takes over @fd on success. */
struct device *kernel_device_create(int fd, uint64_t limit);

#endif
