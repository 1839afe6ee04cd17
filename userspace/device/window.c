// SPDX-License-Identifier: MIT
#include "device/window.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

/* Windows overlap, so that a small object across a step needs no new one. */
#define WINDOW_OVERLAP MIB(4)

bool windows_init(struct windows *windows, int fd, uint64_t mmap_offset,
		  uint64_t heap_size)
{
	*windows = (struct windows){
		.fd = fd,
		.mmap_offset = mmap_offset,
		.heap_size = heap_size,
		.by_step = calloc(heap_size / WINDOW_STEP + 1,
				  sizeof(*windows->by_step)),
	};
	return windows->by_step;
}

static bool window_map(const struct windows *windows, struct window *window,
		       uint64_t reach)
{
	uint64_t length =
		MIN(reach + WINDOW_OVERLAP, windows->heap_size - window->start);

	if (length > PTRDIFF_MAX)
		return false;
	window->end = window->start + length - getpagesize();
	window->data = mmap(NULL, length, PROT_READ | PROT_WRITE, MAP_SHARED,
			    windows->fd,
			    (off_t)(windows->mmap_offset + window->start));
	return window->data != MAP_FAILED;
}

const struct window *windows_add(struct windows *windows, uint64_t offset,
				 uint64_t size)
{
	struct window *window = malloc(sizeof(*window));
	uint64_t needed, reach = WINDOW_STEP;

	if (!window)
		return NULL;
	window->start = ALIGN_DOWN(offset, WINDOW_STEP);
	needed = ALIGN_UP(offset + size - window->start, WINDOW_STEP);
	/* Doubling bounds the address space that a growing store leaves. */
	while (reach < needed)
		reach *= 2;
	if (!window_map(windows, window, reach) &&
	    !window_map(windows, window, needed)) {
		free(window);
		return NULL;
	}

	lock_acquire(&windows->lock);
	window->older = windows->newest;
	windows->newest = window;
	for (uint64_t at = window->start; at < window->end; at += WINDOW_STEP) {
		struct window *_Atomic *step =
			&windows->by_step[at / WINDOW_STEP];
		const struct window *present = *step;

		if (!present || present->end < window->end)
			*step = window;
	}
	lock_release(&windows->lock);
	return window;
}
