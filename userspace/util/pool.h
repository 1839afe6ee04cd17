/* SPDX-License-Identifier: MIT */
/*
 * Blocks of any size for the checker, which must not show in the program's heap.
 * They come from mmap(). Small ones are kept for reuse when they are freed.
 *
 * There is one pool, and its callers share one lock.
 */
#ifndef GEMGL_UTIL_POOL_H
#define GEMGL_UTIL_POOL_H

#include <stddef.h>

/* Zeroed memory, or NULL. */
void *pool_alloc(size_t size);
/* @size is what was asked for. Accepts NULL. */
void pool_free(void *block, size_t size);
/* Moves @block, which may be NULL, to a larger one. If that fails, it stays. */
void *pool_grow(void *block, size_t size, size_t new_size);

#endif
