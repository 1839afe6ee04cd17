/* SPDX-License-Identifier: MIT */
/* The embedded device: the kernel device's limits and counters, in-process. */
#ifndef GEMGL_DEVICE_EMBEDDED_H
#define GEMGL_DEVICE_EMBEDDED_H

#include "device/backend.h"
#include "device/board.h"

struct device *embedded_device_create(uint64_t limit, struct board *board);

#endif
