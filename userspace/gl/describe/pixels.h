/* SPDX-License-Identifier: MIT */
/* Describes the memory side of a transfer: a pixel buffer, or client memory. */
#ifndef GEMGL_GL_DESCRIBE_PIXELS_H
#define GEMGL_GL_DESCRIBE_PIXELS_H

#include "gl/describe/description.h"

struct pixels {
	enum target target; /* TARGET_PACK or TARGET_UNPACK. */
	const void *pointer;
	unsigned int dimensions;
	GLsizei width, height, depth;
	GLenum format, type; /* 0 for compressed data. */
	uint64_t compressed_size;
};

/* From the start of one row to that of the next. */
uint64_t pixel_row_bytes(const struct pixel_layout *layout);

/* Returns false, and adds nothing, for a null pointer with no buffer bound. */
bool describe_pixels(struct context *ctx, const struct pixels *pixels);

/* These describe a whole command, and return whether it reaches a buffer. */

/* For pixel maps, stipples and colour tables, whose size is not worked out. */
bool describe_table_transfer(struct context *ctx, enum target target);
bool describe_query_result(struct context *ctx, const void *offset,
			   size_t size);

#endif
