/* SPDX-License-Identifier: MIT */
/* What the objects of a finding are, and when they were made. */
#ifndef GEMGL_CLI_DATA_LOOKS_H
#define GEMGL_CLI_DATA_LOOKS_H

#include <stdio.h>

#include "ledger/format.h"

#define MAX_SHAPES 8

/* A thumbnail, which the copies of a finding share. */
struct likeness {
	unsigned int refs;
	struct shape shape;
	struct thumbnail thumbnail;
};

/* All zero is nothing known. */
struct looks {
	/* The most bytes first. Smaller ones make way when there is no room. */
	struct shape_share {
		struct shape shape;
		struct usage usage;
	} shapes[MAX_SHAPES];
	size_t shape_count;
	bool has_other_shapes;
	uint64_t first_frame, last_frame; /* From 1. */
	struct likeness *likenesses[THUMBNAILS_OF_A_STACK];
	size_t likeness_count;
};

/* These two pass over what is not known. */
void looks_add_shape(struct looks *looks, const struct shape *shape,
		     struct usage usage);
void looks_add_frame(struct looks *looks, uint64_t frame);
void looks_add_thumbnail(struct looks *looks,
			 const struct ledger_thumbnail *record);
void looks_merge(struct looks *into, const struct looks *from);
struct looks looks_copy(const struct looks *looks);
void looks_clear(struct looks *looks);

#endif
