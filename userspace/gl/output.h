/* SPDX-License-Identifier: MIT */
/*
 * What a program presents or reads back: the argument of the observer's output()
 * event. The pointers are valid only during the event.
 */
#ifndef GEMGL_GL_OUTPUT_H
#define GEMGL_GL_OUTPUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct output {
	const char *command;
	bool is_frame;
	/* Bytes that are no picture are one row of pixels of one byte. */
	bool is_picture;
	const unsigned char *data;
	size_t width, height, depth; /* The bottom row is first. */
	size_t pixel_bytes, row_bytes, slice_bytes;
	/* A pixel of a packed type counts as channels of a byte each. */
	unsigned int channels;
	bool is_floating, is_bgr;
};

#endif
