// SPDX-License-Identifier: GPL-2.0 OR MIT

/**
 * DOC: The composer
 *
 * Makes the picture of a scene, a row at a time, over black. It runs only for
 * writeback, a CRC or a capture. It works in 8 bits a channel, which is much the
 * faster, unless the target has more. A layer is neither mapped nor read where
 * an opaque one hides its whole row.
 *
 * It trusts one thing: that a framebuffer's rows lie inside its objects, which
 * is checked when the framebuffer is made.
 */

#include <linux/crc32.h>
#include <linux/moduleparam.h>
#include <linux/rcupdate.h>
#include <linux/slab.h>

#include <drm/drm_framebuffer.h>
#include <drm/drm_property.h>

#include "gemgl_blend.h"
#include "gemgl_composer.h"

/* A writeback holds up its commit, to which the core gives 10 s. */
static unsigned int compose_ms = 4000;
module_param(compose_ms, uint, 0644);
MODULE_PARM_DESC(compose_ms,
		 "Drop a frame that takes longer to compose (default: 4000)");

struct gemgl_target {
	const struct gemgl_format *format;
	/* NULL for the CRC. */
	u8 *pixels;
	u32 pitch;
	u32 crc;
};

struct gemgl_frame {
	/* It has a reference. */
	struct gemgl_scene *scene;
	/* Of the framebuffer that it is for, if any. */
	struct gemgl_pixels target;

	/* From the bottom up. */
	struct gemgl_source sources[GEMGL_MAX_LAYERS];
	unsigned int count;

	/* Those that show in the present row, and whether black does. */
	struct gemgl_source *shown[GEMGL_MAX_LAYERS];
	unsigned int shown_count;
	bool black_shows;

	/* A row of the screen and one of a source, narrow or wide. */
	void *row;
	void *over;
	u64 room[];
};

static void gemgl_frame_add_sources(struct gemgl_frame *frame)
{
	const struct gemgl_layer *layers = frame->scene->layers;
	u8 order[GEMGL_MAX_LAYERS];
	struct drm_rect screen;
	int i, j;

	for (i = 0; i < GEMGL_MAX_LAYERS; i++) {
		for (j = i; j && layers[order[j - 1]].zpos > layers[i].zpos;
		     j--)
			order[j] = order[j - 1];
		order[j] = i;
	}

	drm_rect_init(&screen, 0, 0, frame->scene->width, frame->scene->height);
	for (i = 0; i < GEMGL_MAX_LAYERS; i++)
		frame->count += gemgl_source_init(&frame->sources[frame->count],
						  &layers[order[i]], &screen);
}

static bool gemgl_in_row(const struct gemgl_source *source, int y)
{
	return source->area.y1 <= y && y < source->area.y2;
}

/* Whether one source, from @first up, hides all from @x1 to @x2 in row @y. */
static bool gemgl_frame_hides(const struct gemgl_frame *frame,
			      unsigned int first, int x1, int x2, int y)
{
	for (; first < frame->count; first++) {
		const struct gemgl_source *source = &frame->sources[first];

		if (source->opaque && gemgl_in_row(source, y) &&
		    source->area.x1 <= x1 && x2 <= source->area.x2)
			return true;
	}
	return false;
}

static void gemgl_frame_start_row(struct gemgl_frame *frame, int y)
{
	unsigned int i;

	frame->black_shows =
		!gemgl_frame_hides(frame, 0, 0, frame->scene->width, y);
	frame->shown_count = 0;
	for (i = 0; i < frame->count; i++) {
		struct gemgl_source *source = &frame->sources[i];

		if (gemgl_in_row(source, y) &&
		    !gemgl_frame_hides(frame, i + 1, source->area.x1,
				       source->area.x2, y))
			frame->shown[frame->shown_count++] = source;
	}
}

static int gemgl_frame_open_sources(struct gemgl_frame *frame)
{
	int i, y, ret = 0;

	for (y = 0; y < frame->scene->height && !ret; y++) {
		gemgl_frame_start_row(frame, y);
		for (i = 0; i < frame->shown_count && !ret; i++)
			ret = gemgl_source_open(frame->shown[i]);
	}
	return ret;
}

struct gemgl_frame *gemgl_frame_create(struct gemgl_scene *scene,
				       struct drm_framebuffer *target)
{
	struct gemgl_frame *frame;
	int ret;

	frame = kvzalloc(struct_size(frame, room, 2 * scene->width),
			 GFP_KERNEL);
	if (!frame)
		return ERR_PTR(-ENOMEM);

	frame->scene = gemgl_scene_get(scene);
	frame->row = frame->room;
	frame->over = frame->room + scene->width;
	gemgl_frame_add_sources(frame);

	ret = gemgl_frame_open_sources(frame);
	if (!ret && target)
		ret = gemgl_pixels_map(&frame->target, target, DMA_TO_DEVICE);
	if (ret) {
		gemgl_frame_destroy(frame);
		return ERR_PTR(ret);
	}
	return frame;
}

void gemgl_frame_destroy(struct gemgl_frame *frame)
{
	unsigned int i;

	gemgl_pixels_unmap(&frame->target);
	for (i = 0; i < frame->count; i++)
		gemgl_source_close(&frame->sources[i]);
	gemgl_scene_put(frame->scene);
	kvfree(frame);
}

/* The result may be a framebuffer's own row. */
static const u32 *gemgl_frame_row32(struct gemgl_frame *frame, int y)
{
	const struct gemgl_scene *scene = frame->scene;
	u32 *row = frame->row;
	const u32 *result = row;
	unsigned int i;

	if (frame->black_shows)
		memset32(row, 0, scene->width);

	for (i = 0; i < frame->shown_count; i++) {
		const struct gemgl_source *source = frame->shown[i];
		u32 *part = row + source->area.x1;
		const u32 *over = gemgl_source_read32(
			source, y, source->opaque ? part : frame->over);

		if (!source->opaque)
			gemgl_blend32(source, over, part);
		else if (frame->shown_count == 1 && !frame->black_shows)
			result = over;
		else if (over != part)
			memcpy(part, over, 4 * drm_rect_width(&source->area));
	}

	if (!scene->gamma)
		return result;
	gemgl_gamma32(scene->gamma->data, result, row, scene->width);
	return row;
}

static const u64 *gemgl_frame_row64(struct gemgl_frame *frame, int y)
{
	const struct gemgl_scene *scene = frame->scene;
	u64 *row = frame->row;
	unsigned int i;

	memset64(row, 0, scene->width);
	for (i = 0; i < frame->shown_count; i++) {
		const struct gemgl_source *source = frame->shown[i];

		gemgl_source_read64(source, y, frame->over);
		gemgl_blend64(source, frame->over, row + source->area.x1);
	}

	if (scene->gamma)
		gemgl_gamma64(scene->gamma->data, row, scene->width);
	return row;
}

/* Two pixels at a time. @out need not be aligned. */
static void gemgl_store_opaque(u8 *out, const u32 *row, size_t count)
{
	size_t i;
	u64 pair;

	for (i = 0; i < count / 2; i++) {
		memcpy(&pair, row + 2 * i, 8);
		pair |= (u64)GEMGL_OPAQUE32 << 32 | GEMGL_OPAQUE32;
		memcpy(out + 8 * i, &pair, 8);
	}
	if (count % 2) {
		u32 last = row[count - 1] | GEMGL_OPAQUE32;

		memcpy(out + 8 * i, &last, 4);
	}
}

static void gemgl_frame_put_row(struct gemgl_frame *frame,
				struct gemgl_target *target, int y)
{
	const struct gemgl_format *format = target->format;
	u8 *out = target->pixels ? target->pixels + y * target->pitch :
				   frame->over;
	u32 x, width = frame->scene->width;

	if (format->channels[GEMGL_RED].bits > 8) {
		const u64 *row = gemgl_frame_row64(frame, y);

		for (x = 0; x < width; x++)
			gemgl_format_store(format, out, x, row[x]);
	} else if (gemgl_format_is_narrow(format)) {
		gemgl_store_opaque(out, gemgl_frame_row32(frame, y), width);
	} else {
		const u32 *row = gemgl_frame_row32(frame, y);

		for (x = 0; x < width; x++)
			gemgl_format_store(format, out, x, gemgl_widen(row[x]));
	}

	if (!target->pixels)
		target->crc = crc32_le(target->crc, out, 4 * width);
}

static int gemgl_compose(struct gemgl_frame *frame, struct gemgl_target *target)
{
	unsigned long start = jiffies;
	int y;

	for (y = 0; y < frame->scene->height; y++) {
		if (jiffies - start >= msecs_to_jiffies(READ_ONCE(compose_ms)))
			return -ETIMEDOUT;

		gemgl_frame_start_row(frame, y);
		gemgl_frame_put_row(frame, target, y);
		/* A worker that is behind with its CRCs never sleeps. */
		cond_resched_tasks_rcu_qs();
	}
	return 0;
}

int gemgl_frame_to_target(struct gemgl_frame *frame)
{
	const struct drm_framebuffer *fb = frame->target.fb;
	struct gemgl_target target = {
		.format = gemgl_format_find(fb->format->format),
		.pixels = frame->target.planes[0],
		.pitch = fb->pitches[0],
	};

	return gemgl_compose(frame, &target);
}

int gemgl_frame_to_memory(struct gemgl_frame *frame, void *pixels)
{
	struct gemgl_target target = {
		.format = gemgl_format_find(DRM_FORMAT_XRGB8888),
		.pixels = pixels,
		.pitch = 4 * frame->scene->width,
	};

	return gemgl_compose(frame, &target);
}

int gemgl_frame_to_crc(struct gemgl_frame *frame, u32 *crc)
{
	struct gemgl_target target = {
		.format = gemgl_format_find(DRM_FORMAT_XRGB8888),
		.crc = U32_MAX,
	};
	int ret = gemgl_compose(frame, &target);

	*crc = ~target.crc;
	return ret;
}
