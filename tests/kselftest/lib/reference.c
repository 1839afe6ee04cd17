// SPDX-License-Identifier: MIT
#include <math.h>

#include "reference.h"

/* clang-format off */
#define RGB(name, text) { .layout = (text), .fourcc = DRM_FORMAT_##name }
#define YUV(name, ...) { NULL, DRM_FORMAT_##name, __VA_ARGS__ }
/* clang-format on */

const struct format formats[] = {
	RGB(ARGB8888, "A8R8G8B8"),
	RGB(XRGB8888, "X8R8G8B8"),
	RGB(ABGR8888, "A8B8G8R8"),
	RGB(XBGR8888, "X8B8G8R8"),
	RGB(RGB565, "R5G6B5"),
	RGB(BGR565, "B5G6R5"),
	RGB(BGRA8888, "B8G8R8A8"),
	RGB(RGBA8888, "R8G8B8A8"),
	RGB(RGB888, "R8G8B8"),
	RGB(BGR888, "B8G8R8"),
	RGB(ARGB16161616, "A16R16G16B16"),
	RGB(XRGB16161616, "X16R16G16B16"),
	RGB(ABGR16161616, "A16B16G16R16"),
	RGB(XBGR16161616, "X16B16G16R16"),
	RGB(ARGB2101010, "A2R10G10B10"),
	RGB(XRGB2101010, "X2R10G10B10"),
	RGB(ABGR2101010, "A2B10G10R10"),
	RGB(XBGR2101010, "X2B10G10R10"),
	RGB(RGBA1010102, "R10G10B10A2"),
	RGB(RGBX1010102, "R10G10B10X2"),
	RGB(BGRA1010102, "B10G10R10A2"),
	RGB(BGRX1010102, "B10G10R10X2"),
	RGB(R1, "L1"),
	RGB(R2, "L2"),
	RGB(R4, "L4"),
	RGB(R8, "L8"),
	YUV(NV12, 2, 2, 2, 8, false),
	YUV(NV16, 2, 2, 1, 8, false),
	YUV(NV24, 2, 1, 1, 8, false),
	YUV(NV21, 2, 2, 2, 8, true),
	YUV(NV61, 2, 2, 1, 8, true),
	YUV(NV42, 2, 1, 1, 8, true),
	YUV(YUV420, 3, 2, 2, 8, false),
	YUV(YUV422, 3, 2, 1, 8, false),
	YUV(YUV444, 3, 1, 1, 8, false),
	YUV(YVU420, 3, 2, 2, 8, true),
	YUV(YVU422, 3, 2, 1, 8, true),
	YUV(YVU444, 3, 1, 1, 8, true),
	YUV(P010, 2, 2, 2, 10, false),
	YUV(P012, 2, 2, 2, 12, false),
	YUV(P016, 2, 2, 2, 16, false),
	{},
};

const struct format *format_of(uint32_t fourcc)
{
	const struct format *format = formats;

	for (; format->fourcc != fourcc; format++)
		MUST(format->fourcc);
	return format;
}

/* Returns the channel's bits, 0 if there is none such, and the bits below it. */
static int find_channel(const char *layout, char name, int *below)
{
	int bits = 0;

	*below = 0;
	while (*layout) {
		char *end;
		int these = strtol(layout + 1, &end, 10);

		*below += these;
		if (*layout == name) {
			bits = these;
			*below = 0;
		}
		layout = end;
	}
	return bits;
}

int format_bits(const struct format *format)
{
	int bits = format->depth > 8 ? 16 : 8;

	if (format->layout)
		find_channel(format->layout, '?', &bits);
	return bits;
}

int format_depth(const struct format *format)
{
	int below;

	return find_channel(format->layout, 'R', &below);
}

static uint8_t *address(const struct image *image, int plane, int x, int y)
{
	return image->bytes + image->offsets[plane] +
	       (size_t)y * image->pitches[plane] +
	       x * format_bits(image->format) / 8;
}

static uint64_t raw(const struct image *image, int plane, int x, int y)
{
	int bits = format_bits(image->format);
	uint64_t value = 0;

	memcpy(&value, address(image, plane, x, y), (bits + 7) / 8);
	return bits < 8 ? (value << x * bits % 8 & 0xff) >> (8 - bits) : value;
}

struct colour image_colour(const struct image *image, int x, int y)
{
	const char *layout = image->format->layout;
	const char *names = layout[0] == 'L' ? "LLLA" : "RGBA";
	uint64_t value = raw(image, 0, x, y);
	struct colour colour;

	for (int i = 0; i < 4; i++) {
		int below,
			most = (1 << find_channel(layout, names[i], &below)) -
			       1;

		colour.c[i] = most ? (double)(value >> below & most) / most : 1;
	}
	return colour;
}

void image_premultiply(struct image *image)
{
	const char *layout = image->format->layout;
	int alpha_at, bits = layout ? find_channel(layout, 'A', &alpha_at) : 0;
	uint64_t most = (1 << bits) - 1;

	for (uint32_t i = 0; bits && i < image->width * image->height; i++) {
		int x = i % image->width, y = i / image->width;
		uint64_t value = raw(image, 0, x, y),
			 alpha = value >> alpha_at & most;

		for (int at = 0; at < 4 * bits; at += bits)
			if ((value >> at & most) > alpha)
				value = (value & ~(most << at)) | alpha << at;
		memcpy(address(image, 0, x, y), &value, bits / 2);
	}
}

static double clamped(double value)
{
	return fmin(fmax(value, 0), 1);
}

static struct colour yuv_colour(const struct layer *layer, int x, int y)
{
	const double kr =
		(const double[]){ 0.299, 0.2126, 0.2627 }[layer->encoding];
	const double kb =
		(const double[]){ 0.114, 0.0722, 0.0593 }[layer->encoding];
	const struct image *image = layer->image;
	const struct format *format = image->format;
	int unused = format_bits(format) - format->depth;
	double unit = 1 << (format->depth - 8), most = 256 * unit - 1;
	double luma = raw(image, 0, x, y) >> unused, chroma[2], red, blue;

	x /= format->x_sharing;
	y /= format->y_sharing;
	for (int i = 0; i < 2; i++) {
		double sample = (format->planes == 2 ?
					 raw(image, 1, 2 * x + i, y) :
					 raw(image, 1 + i, x, y)) >>
				unused;

		chroma[i ^ format->cr_first] =
			(sample - 128 * unit) /
			(layer->range == FULL_RANGE ? most : 224 * unit);
	}
	luma = layer->range == FULL_RANGE ? luma / most :
					    (luma / unit - 16) / 219;

	blue = luma + 2 * (1 - kb) * chroma[0];
	red = luma + 2 * (1 - kr) * chroma[1];
	return (struct colour){ { clamped(red),
				  clamped((luma - kr * red - kb * blue) /
					  (1 - kr - kb)),
				  clamped(blue), 1 } };
}

static int place(double start, double length, int step, int steps)
{
	return length == steps ? (int)start + step :
				 (int)(start + (step + 0.5) * length / steps);
}

/* @x and @y are from the layer's corner on the screen. */
static struct colour layer_colour(const struct layer *layer, int x, int y)
{
	int w = layer->w, h = layer->h;

	/* Each clockwise quarter turn undoes one of the plane's. */
	for (int turns = __builtin_ctz(layer->rotation); turns; turns--) {
		int old_x = x, old_w = w;

		x = h - 1 - y;
		y = old_x;
		w = h;
		h = old_w;
	}
	if (layer->rotation & DRM_MODE_REFLECT_X)
		x = w - 1 - x;
	if (layer->rotation & DRM_MODE_REFLECT_Y)
		y = h - 1 - y;

	x = place(layer->src_x, layer->src_w, x, w);
	y = place(layer->src_y, layer->src_h, y, h);
	return layer->image->format->layout ? image_colour(layer->image, x, y) :
					      yuv_colour(layer, x, y);
}

static void blend(struct colour *under, const struct layer *layer, int x, int y)
{
	double plane = layer->alpha / 65535.0, cover;
	struct colour over;

	if (x < 0 || y < 0 || x >= layer->w || y >= layer->h)
		return;

	over = layer_colour(layer, x, y);
	cover = layer->blend == BLEND_NONE ? plane : plane * over.c[3];
	for (int i = 0; i < 3; i++)
		under->c[i] = clamped(
			over.c[i] * (layer->blend == BLEND_COVERAGE ? cover :
								      plane) +
			under->c[i] * (1 - cover));
}

static double through_gamma(const struct drm_color_lut *table, int channel,
			    double value)
{
	int below = fmin(value * 255, 254);
	const uint16_t *entries = (const uint16_t *)&table[below];
	double part = value * 255 - below;

	return (entries[channel] * (1 - part) + entries[channel + 4] * part) /
	       65535;
}

struct colour scene_colour(const struct scene *scene, int x, int y)
{
	struct colour colour = { { 0, 0, 0, 1 } };

	for (uint32_t zpos = 0; zpos < MAX_LAYERS; zpos++)
		for (const struct layer *layer = scene->layers;
		     layer < scene->layers + MAX_LAYERS; layer++)
			if (layer->image && layer->zpos == zpos)
				blend(&colour, layer, x - layer->x,
				      y - layer->y);

	for (int i = 0; scene->gamma && i < 3; i++)
		colour.c[i] = through_gamma(scene->gamma, i, colour.c[i]);
	return colour;
}
