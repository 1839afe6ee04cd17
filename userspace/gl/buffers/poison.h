/* SPDX-License-Identifier: MIT */
/* What the fills are in a buffer, and the bytes that are read back from one. */
#ifndef GEMGL_GL_BUFFERS_POISON_H
#define GEMGL_GL_BUFFERS_POISON_H

#include "gl/core/state.h"
#include "util/fill.h"

/* No word of any fill is smaller, and no real draw has as many vertices. */
#define LEAST_POISON_WORD 0x20000000u

/* What a fill has from @offset of a store on. */
void poison_bytes(enum fill fill, uint64_t offset, unsigned char *bytes,
		  size_t size);
/* Whether two whole words in a row of this range of the store are a fill's. */
bool store_has_poison(const struct store *store, uint64_t offset,
		      uint64_t size);
/* The program reads these bytes back. The caller tests settings.poisons. */
COLD void output_bytes(const struct context *ctx, const void *data,
		       size_t size);

#endif
