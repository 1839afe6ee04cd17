// SPDX-License-Identifier: MIT
#include "util/pool.h"

#include <string.h>
#include <sys/mman.h>

#include "util/macros.h"

/* A small block's size is rounded up to a power of two, of these orders. */
#define LEAST_ORDER 5
#define MOST_ORDER 14
#define CHUNK_SIZE BIT(18)

struct free_block {
	struct free_block *next;
};

static struct free_block *free_blocks[MOST_ORDER + 1];
static char *unused;
static size_t unused_size;

static void *map_pages(size_t size)
{
	void *pages = mmap(NULL, size, PROT_READ | PROT_WRITE,
			   MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	return pages == MAP_FAILED ? NULL : pages;
}

static unsigned int order_of(size_t size)
{
	return 32 - __builtin_clz(MAX(size, BIT(LEAST_ORDER)) - 1);
}

static void *carve(size_t size)
{
	if (size > unused_size) {
		char *chunk = map_pages(CHUNK_SIZE);

		if (!chunk)
			return NULL;
		unused = chunk;
		unused_size = CHUNK_SIZE;
	}
	unused_size -= size;
	return unused + unused_size;
}

void *pool_alloc(size_t size)
{
	struct free_block *block;

	if (size > BIT(MOST_ORDER))
		return map_pages(size);
	block = free_blocks[order_of(size)];
	if (!block)
		return carve(BIT(order_of(size)));
	free_blocks[order_of(size)] = block->next;
	return memset(block, 0, size);
}

void pool_free(void *block, size_t size)
{
	struct free_block *freed = block;

	if (!block)
		return;
	if (size > BIT(MOST_ORDER)) {
		munmap(block, size);
		return;
	}
	freed->next = free_blocks[order_of(size)];
	free_blocks[order_of(size)] = freed;
}

void *pool_grow(void *block, size_t size, size_t new_size)
{
	void *larger = pool_alloc(new_size);

	if (larger && block) {
		memcpy(larger, block, size);
		pool_free(block, size);
	}
	return larger;
}
