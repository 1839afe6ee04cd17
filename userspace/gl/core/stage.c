// SPDX-License-Identifier: MIT
#include "gl/core/stage.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* The stage is one page. The next has the contents from before the map. */
static size_t both_pages(void)
{
	return 2 * (size_t)getpagesize();
}

uint8_t *stage_open(const struct device_memory *memory)
{
	/* Shared, so that the observer can map it a second time. */
	uint8_t *stage = mmap(NULL, both_pages(), PROT_READ | PROT_WRITE,
			      MAP_SHARED | MAP_ANONYMOUS, -1, 0);

	if (stage == MAP_FAILED)
		return NULL;
	memcpy(stage + getpagesize(), memory->data, memory->size);
	return memcpy(stage, stage + getpagesize(), memory->size);
}

void stage_write_back(const uint8_t *stage, const struct device_memory *memory)
{
	const uint8_t *before = stage + getpagesize();

	for (size_t i = 0; i < memory->size; i++)
		if (stage[i] != before[i])
			memory->data[i] = stage[i];
}

void stage_close(uint8_t *stage)
{
	munmap(stage, both_pages());
}
