/* SPDX-License-Identifier: MIT */
/*
 * An observer guards a map by its pages, so stores normally have pages of their
 * own under one. A page for each of very many small stores would cost more than
 * all the rest, so those are packed. While one of them is mapped, the program
 * works on a copy in a page of its own: the stage.
 */
#ifndef GEMGL_GL_CORE_STAGE_H
#define GEMGL_GL_CORE_STAGE_H

#include "device/memory.h"

#define STAGE_MAX_SIZE 2048
/* A share group with up to so many buffers needs no stage. */
#define STAGE_FEW_BUFFERS 4096

/* NULL without memory. */
uint8_t *stage_open(const struct device_memory *memory);
/* Only the bytes that changed, as a queued draw may be writing the others. */
void stage_write_back(const uint8_t *stage, const struct device_memory *memory);
void stage_close(uint8_t *stage);

#endif
