// SPDX-License-Identifier: MIT
#include "util/slab.h"

#define RECORDS_PER_BLOCK 128

static bool add_block(struct slab *slab, size_t size)
{
	size_t stride = 1 + ALIGN_UP(size, sizeof(union slab_header)) /
				    sizeof(union slab_header);
	struct {
		struct slab_block block;
		union slab_header headers[];
	} *memory = malloc(sizeof(*memory) + RECORDS_PER_BLOCK * stride *
						     sizeof(union slab_header));

	if (!memory)
		return false;
	memory->block = (struct slab_block){ 0 };
	for (size_t i = RECORDS_PER_BLOCK; i-- > 0;) {
		memory->headers[i * stride].next_free = memory->block.free;
		memory->block.free = &memory->headers[i * stride];
	}
	list_add(&memory->block.link, &slab->open);
	return true;
}

void *slab_take(struct slab *slab, size_t size)
{
	union slab_header *header;
	struct slab_block *block;

	if (!slab->open.next)
		list_init(&slab->open);
	if (list_empty(&slab->open) && !add_block(slab, size))
		return NULL;

	block = container_of(slab->open.next, struct slab_block, link);
	header = block->free;
	block->free = header->next_free;
	block->used++;
	if (!block->free)
		list_remove(&block->link);
	header->block = block;
	return header + 1;
}

void slab_put(struct slab *slab, void *record)
{
	union slab_header *header = (union slab_header *)record - 1;
	struct slab_block *block = header->block;

	if (!block->free)
		list_add(&block->link, &slab->open);
	header->next_free = block->free;
	block->free = header;
	/* Keep the last block with room, or each use would malloc() a new one. */
	if (!--block->used && slab->open.next != slab->open.prev) {
		list_remove(&block->link);
		free(block);
	}
}

void slab_fini(struct slab *slab)
{
	struct slab_block *block;

	if (slab->spare)
		slab_put(slab, slab->spare);
	if (slab->open.next)
		list_for_each_entry(block, &slab->open, link)
			free(block);
}
