/* SPDX-License-Identifier: MIT */
/* The mappings of a kernel client's heap: few, large, and made on demand. */
#ifndef GEMGL_DEVICE_WINDOW_H
#define GEMGL_DEVICE_WINDOW_H

#include <stdatomic.h>
#include <stdint.h>

#include "util/lock.h"

#define WINDOW_STEP MIB(64)

/* Never changed or unmapped once it is made. */
struct window {
	uint64_t start;
	uint64_t
		end; /* Objects may reach this far; one more page comes after. */
	uint8_t *data;
	struct window *older; /* Keeps a replaced one from looking leaked. */
};

struct windows {
	int fd;
	uint64_t mmap_offset;
	uint64_t heap_size;
	struct lock lock; /* Guards @newest and writes to @by_step. */
	struct window *newest;
	/* For each step of the heap, the window from it that reaches furthest. */
	struct window *_Atomic *by_step;
};

bool windows_init(struct windows *windows, int fd, uint64_t mmap_offset,
		  uint64_t heap_size);
const struct window *windows_add(struct windows *windows, uint64_t offset,
				 uint64_t size);

/* The address of a range of the heap, or NULL if it cannot be mapped. */
static inline uint8_t *windows_address(struct windows *windows, uint64_t offset,
				       uint64_t size)
{
	const struct window *window = atomic_load_explicit(
		&windows->by_step[offset / WINDOW_STEP], memory_order_acquire);

	if (unlikely(!window || offset + size > window->end))
		window = windows_add(windows, offset, size);
	return window ? window->data + (offset - window->start) : NULL;
}

#endif
