/* SPDX-License-Identifier: MIT */
/*
 * Records of one size, taken from larger blocks. Freeing one touches only it
 * and its block, where free() would chase its neighbours through memory. An
 * empty block goes back to malloc. It does no locking.
 */
#ifndef GEMGL_UTIL_SLAB_H
#define GEMGL_UTIL_SLAB_H

#include <stdlib.h>

#include "util/list.h"

/* AddressSanitizer sees a use after free only in memory from malloc. */
#ifdef __SANITIZE_ADDRESS__
#define SLAB_BYPASSED true
#else
#define SLAB_BYPASSED false
#endif

/* Comes before each record. */
union slab_header {
	struct slab_block *block; /* While the record is in use. */
	union slab_header *next_free;
	double alignment;
};

struct slab_block {
	struct list link; /* In the slab's @open, while it has a free record. */
	union slab_header *free;
	unsigned int used;
};

/* Zeroed memory is an empty slab. */
struct slab {
	struct list open; /* The blocks that have a free record. */
	void *spare; /* One freed record, kept for the next slab_alloc(). */
};

void *slab_take(struct slab *slab, size_t size);
void slab_put(struct slab *slab, void *record);
/* The caller must have freed every record. */
void slab_fini(struct slab *slab);

/* @size is the same in every call. NULL without memory. */
static inline void *slab_alloc(struct slab *slab, size_t size)
{
	void *record = slab->spare;

	if (SLAB_BYPASSED)
		return malloc(size);
	slab->spare = NULL;
	return record ? record : slab_take(slab, size);
}

static inline void slab_free(struct slab *slab, void *record)
{
	if (SLAB_BYPASSED)
		free(record);
	else if (slab->spare)
		slab_put(slab, record);
	else
		slab->spare = record;
}

#endif
