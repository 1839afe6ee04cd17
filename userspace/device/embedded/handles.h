/* SPDX-License-Identifier: MIT */
/*
 * Handle numbers for the embedded device. They are dealt in blocks, so that
 * most are taken and returned without touching anything that threads share.
 */
#ifndef GEMGL_DEVICE_EMBEDDED_HANDLES_H
#define GEMGL_DEVICE_EMBEDDED_HANDLES_H

#include <stdint.h>

#include "device/probe.h"
#include "util/lock.h"

#define HANDLES_PER_BLOCK 256

/* Zeroed memory has every block to give. */
struct handle_blocks {
	struct lock lock; /* Guards the rest. Nothing is locked under it. */
	uint32_t dealt_below;
	const struct handles *owner[EMBEDDED_MAX_HANDLES / HANDLES_PER_BLOCK];
};

/* One owner's numbers. Zeroed memory has none. It does no locking. */
struct handles {
	uint32_t *unused; /* With room for all, so that a return cannot fail. */
	uint32_t unused_count;
	uint32_t owned;
	uint32_t capacity;
};

/* Adds a block to the unused numbers: 0, -ENOSPC or -ENOMEM. */
int handles_refill(struct handles *handles, struct handle_blocks *blocks);
void handles_fini(struct handles *handles, struct handle_blocks *blocks);

static inline int handles_take(struct handles *handles,
			       struct handle_blocks *blocks, uint32_t *handle)
{
	int error = handles->unused_count ? 0 : handles_refill(handles, blocks);

	if (!error)
		*handle = handles->unused[--handles->unused_count];
	return error;
}

static inline void handles_return(struct handles *handles, uint32_t handle)
{
	handles->unused[handles->unused_count++] = handle;
}

static inline uint32_t handles_in_use(const struct handles *handles)
{
	return handles->owned - handles->unused_count;
}

#endif
