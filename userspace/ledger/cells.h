/* SPDX-License-Identifier: MIT */
/*
 * --poison-each compares outputs by cells, each of which has a digest. A clock in
 * the corner of a frame then spoils only its own.
 */
#ifndef GEMGL_LEDGER_CELLS_H
#define GEMGL_LEDGER_CELLS_H

#include <stddef.h>
#include <stdint.h>

#define MAX_CELLS_A_SIDE 64
#define MAX_PICTURE_SIDE 4096 /* A larger picture is cut. */

struct cells {
	size_t width, height; /* Of one, in pixels. */
	size_t across, count;
};

/* Neither side is 0. */
static inline struct cells cells_of(size_t width, size_t height)
{
	struct cells cells = {
		.width = (width - 1) / MAX_CELLS_A_SIDE + 1,
		.height = (height - 1) / MAX_CELLS_A_SIDE + 1,
	};

	cells.across = (width - 1) / cells.width + 1;
	cells.count = cells.across * ((height - 1) / cells.height + 1);
	return cells;
}

static inline size_t cell_at(const struct cells *cells, size_t x, size_t y)
{
	return y / cells->height * cells->across + x / cells->width;
}

/* The digest shows a change in what the colours leave out, such as alpha. */
struct picture_pixel {
	uint8_t rgb[3];
	uint8_t digest;
};

#endif
