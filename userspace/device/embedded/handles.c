// SPDX-License-Identifier: MIT
#include "device/embedded/handles.h"

#include <errno.h>
#include <stdlib.h>

int handles_refill(struct handles *handles, struct handle_blocks *blocks)
{
	uint32_t block;

	if (handles->owned == handles->capacity) {
		uint32_t capacity = MAX(2 * handles->owned, HANDLES_PER_BLOCK);
		uint32_t *unused = reallocarray(handles->unused, capacity,
						sizeof(*unused));

		if (!unused)
			return -ENOMEM;
		handles->unused = unused;
		handles->capacity = capacity;
	}

	lock_acquire(&blocks->lock);
	block = blocks->dealt_below;
	while (block < ARRAY_SIZE(blocks->owner) && blocks->owner[block])
		block++;
	if (block < ARRAY_SIZE(blocks->owner))
		blocks->owner[block] = handles;
	blocks->dealt_below = block;
	lock_release(&blocks->lock);
	if (block == ARRAY_SIZE(blocks->owner))
		return -ENOSPC;

	handles->owned += HANDLES_PER_BLOCK;
	for (uint32_t i = HANDLES_PER_BLOCK; i > 0; i--)
		handles_return(handles, block * HANDLES_PER_BLOCK + i);
	return 0;
}

void handles_fini(struct handles *handles, struct handle_blocks *blocks)
{
	lock_acquire(&blocks->lock);
	for (uint32_t block = 0; handles->owned; block++) {
		if (blocks->owner[block] != handles)
			continue;
		blocks->owner[block] = NULL;
		blocks->dealt_below = MIN(blocks->dealt_below, block);
		handles->owned -= HANDLES_PER_BLOCK;
	}
	lock_release(&blocks->lock);
	free(handles->unused);
}
