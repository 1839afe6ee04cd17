/* SPDX-License-Identifier: MIT */
/*
 * What a display should show, worked out a pixel at a time in floating point,
 * from the kernel's documentation of the formats and the plane properties.
 */
#ifndef GEMGL_KSELFTEST_REFERENCE_H
#define GEMGL_KSELFTEST_REFERENCE_H

#include "kms.h"

/* The kernel has had these for longer than libdrm. */
#ifndef DRM_FORMAT_R1
#define DRM_FORMAT_R1 fourcc_code('R', '1', ' ', ' ')
#define DRM_FORMAT_R2 fourcc_code('R', '2', ' ', ' ')
#define DRM_FORMAT_R4 fourcc_code('R', '4', ' ', ' ')
#endif

struct format {
	/* The channels from the highest bit down, as in "A8R8G8B8". L is grey. */
	const char *layout;
	uint32_t fourcc;
	/* For YUV, which has no @layout. */
	int planes, x_sharing, y_sharing, depth;
	bool cr_first;
};

/* Ends with a zero fourcc. */
extern const struct format formats[];
const struct format *format_of(uint32_t fourcc);
int format_bits(const struct format *format);
/* Of the narrowest colour channel. */
int format_depth(const struct format *format);

struct image {
	const struct format *format;
	uint32_t width, height;
	uint32_t pitches[4], offsets[4];
	size_t size;
	uint8_t *bytes;
	uint32_t handle, fb;
};

/* These are the values of the properties. */
enum {
	BLEND_PREMULTIPLIED,
	BLEND_COVERAGE,
	BLEND_NONE
};
enum {
	BT601,
	BT709,
	BT2020
};
enum {
	LIMITED_RANGE,
	FULL_RANGE
};

struct layer {
	const struct image *image;
	double src_x, src_y, src_w, src_h;
	int x, y, w, h;
	uint32_t rotation, zpos, alpha, blend, encoding, range;
};

#define MAX_LAYERS 10

struct scene {
	int width, height;
	/* For the primary plane, the cursor and the overlays. No image: off. */
	struct layer layers[MAX_LAYERS];
	const struct drm_color_lut *gamma;
};

/* Red, green, blue and alpha, from 0 to 1. */
struct colour {
	double c[4];
};

/* Of an RGB image. */
struct colour image_colour(const struct image *image, int x, int y);
/* Lowers each colour to its alpha, at most. Any alpha must be as wide as they. */
void image_premultiply(struct image *image);
struct colour scene_colour(const struct scene *scene, int x, int y);

#endif
