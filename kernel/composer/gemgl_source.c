// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Reads a layer by the rows of the screen: cropped, reflected, rotated, and
 * scaled by taking the pixel under each centre.
 */

#include <linux/math64.h>
#include <linux/slab.h>

#include <drm/drm_blend.h>
#include <drm/drm_framebuffer.h>

#include "gemgl_source.h"

/* How one direction of the screen runs through the framebuffer. */
struct gemgl_axis {
	u32 src_start, src_length;
	s32 dst_start, dst_length;
	u32 last;
	bool backwards;
};

/* Reflection comes before rotation, which is counter-clockwise. */
static struct gemgl_axis gemgl_source_axis(const struct gemgl_source *source,
					   bool down)
{
	const struct gemgl_layer *layer = source->layer;
	const struct drm_rect *src = &layer->src, *dst = &layer->dst;
	bool src_down = down != source->turned;
	unsigned int reverses =
		src_down ? DRM_MODE_ROTATE_180 | DRM_MODE_ROTATE_270 |
				   DRM_MODE_REFLECT_Y :
			   DRM_MODE_ROTATE_90 | DRM_MODE_ROTATE_180 |
				   DRM_MODE_REFLECT_X;

	return (struct gemgl_axis){
		.src_start = src_down ? src->y1 : src->x1,
		.src_length = src_down ? drm_rect_height(src) :
					 drm_rect_width(src),
		.dst_start = down ? dst->y1 : dst->x1,
		.dst_length = down ? drm_rect_height(dst) : drm_rect_width(dst),
		.last = (src_down ? layer->fb->height : layer->fb->width) - 1,
		.backwards = hweight32(layer->rotation & reverses) & 1,
	};
}

/* The result is inside the framebuffer, whatever the rectangles are. */
static u32 gemgl_axis_place(const struct gemgl_axis *axis, int on_screen)
{
	u64 step = on_screen - axis->dst_start, place;

	if (axis->backwards)
		step = axis->dst_length - 1 - step;

	if (axis->src_length == (u64)axis->dst_length << 16)
		place = step << 16;
	else
		place = div_u64((2 * step + 1) * axis->src_length,
				2u * axis->dst_length);
	return min_t(u64, (axis->src_start + place) >> 16, axis->last);
}

/* False if nothing of @layer can show. @source must be zeroed. */
bool gemgl_source_init(struct gemgl_source *source,
		       const struct gemgl_layer *layer,
		       const struct drm_rect *screen)
{
	source->area = layer->dst;
	if (!layer->fb || !layer->alpha ||
	    !drm_rect_intersect(&source->area, screen))
		return false;

	source->layer = layer;
	source->format = gemgl_format_find(layer->fb->format->format);
	source->has_alpha = source->format->channels[GEMGL_ALPHA].bits &&
			    layer->blend_mode != DRM_MODE_BLEND_PIXEL_NONE;
	source->opaque = !source->has_alpha &&
			 layer->alpha == DRM_BLEND_ALPHA_OPAQUE;
	return true;
}

/* Does nothing the second time. Close the source also after a failure. */
int gemgl_source_open(struct gemgl_source *source)
{
	int i, ret, count = drm_rect_width(&source->area);
	struct gemgl_axis across;

	if (source->places)
		return 0;

	source->places = kvmalloc_array(count, sizeof(u16), GFP_KERNEL);
	if (!source->places)
		return -ENOMEM;

	source->turned = drm_rotation_90_or_270(source->layer->rotation);
	source->straight = !source->turned;
	across = gemgl_source_axis(source, false);
	for (i = 0; i < count; i++) {
		source->places[i] =
			gemgl_axis_place(&across, source->area.x1 + i);
		source->straight &= source->places[i] == source->places[0] + i;
	}

	ret = gemgl_pixels_map(&source->pixels, source->layer->fb,
			       DMA_FROM_DEVICE);
	if (!ret && source->format->depth)
		gemgl_yuv_init(&source->yuv, source->layer,
			       source->pixels.planes);
	return ret;
}

void gemgl_source_close(struct gemgl_source *source)
{
	gemgl_pixels_unmap(&source->pixels);
	kvfree(source->places);
}

/* The framebuffer's row, or column if it is turned, for a row of the screen. */
static u32 gemgl_source_line(const struct gemgl_source *source, int y)
{
	struct gemgl_axis down = gemgl_source_axis(source, true);

	return gemgl_axis_place(&down, y);
}

static u64 gemgl_source_load(const struct gemgl_source *source, u32 line, int i)
{
	u32 x = source->places[i], y = line;

	if (source->turned)
		swap(x, y);
	if (source->format->depth)
		return gemgl_yuv_load(&source->yuv, x, y);
	return gemgl_format_load(source->format,
				 source->pixels.planes[0] +
					 y * source->layer->fb->pitches[0],
				 x);
}

/* For the formats of four 8-bit channels. */
static void gemgl_source_gather(const struct gemgl_source *source, u32 line,
				u32 *out)
{
	const struct gemgl_channel *channels = source->format->channels;
	u32 pitch = source->layer->fb->pitches[0];
	u32 step = source->turned ? pitch : 4;
	const u8 *start =
		source->pixels.planes[0] + line * (source->turned ? 4 : pitch);
	int i, count = drm_rect_width(&source->area);

	for (i = 0; i < count; i++) {
		const u8 *pixel = start + source->places[i] * step;

		out[i] = pixel[channels[GEMGL_BLUE].shift / 8] |
			 pixel[channels[GEMGL_GREEN].shift / 8] << 8 |
			 pixel[channels[GEMGL_RED].shift / 8] << 16 |
			 (u32)pixel[channels[GEMGL_ALPHA].shift / 8] << 24;
	}
}

/*
 * The part of the screen's row @y that the source covers: in @buffer, or where
 * it lies in the framebuffer. The alpha means nothing unless @source has one.
 */
const u32 *gemgl_source_read32(const struct gemgl_source *source, int y,
			       u32 *buffer)
{
	int i, count = drm_rect_width(&source->area);
	u32 line = gemgl_source_line(source, y);

	if (source->straight && gemgl_format_is_narrow(source->format)) {
		const void *row = source->pixels.planes[0] +
				  line * source->layer->fb->pitches[0] +
				  4 * source->places[0];

		if (IS_ALIGNED((uintptr_t)row, 4))
			return row;
	}

	if (source->format->bits == 32 &&
	    source->format->channels[GEMGL_RED].bits == 8)
		gemgl_source_gather(source, line, buffer);
	else if (source->format->depth == 8 && !source->turned)
		gemgl_yuv_read8(&source->yuv, source->places, line, count,
				buffer);
	else
		for (i = 0; i < count; i++)
			buffer[i] = gemgl_narrow(
				gemgl_source_load(source, line, i));
	return buffer;
}

void gemgl_source_read64(const struct gemgl_source *source, int y, u64 *buffer)
{
	int i, count = drm_rect_width(&source->area);
	u32 line = gemgl_source_line(source, y);

	for (i = 0; i < count; i++)
		buffer[i] = gemgl_source_load(source, line, i);
}
