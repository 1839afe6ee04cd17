// SPDX-License-Identifier: MIT
/* Reads the planes' framebuffers and composes them, as a scanout engine would. */
#include <drm_fourcc.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/dma-buf.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "cli/support/support.h"
#include "cli/tools/screenshot_capture.h"

/* How often to start again when the picture changes while it is being read. */
#define ATTEMPTS 20

static const struct format {
	uint32_t fourcc;
	unsigned int bytes;
	/* Red, green, blue and alpha. No bits: opaque. */
	struct channel {
		uint8_t shift, bits;
	} channels[4];
} formats[] = {
	{ DRM_FORMAT_XRGB8888, 4, { { 16, 8 }, { 8, 8 }, { 0, 8 } } },
	{ DRM_FORMAT_ARGB8888,
	  4,
	  { { 16, 8 }, { 8, 8 }, { 0, 8 }, { 24, 8 } } },
	{ DRM_FORMAT_XBGR8888, 4, { { 0, 8 }, { 8, 8 }, { 16, 8 } } },
	{ DRM_FORMAT_ABGR8888,
	  4,
	  { { 0, 8 }, { 8, 8 }, { 16, 8 }, { 24, 8 } } },
	{ DRM_FORMAT_RGB565, 2, { { 11, 5 }, { 5, 6 }, { 0, 5 } } },
};

enum {
	ACTIVE,
	GAMMA_LUT,
	FB_ID,
	SRC_X,
	SRC_Y,
	CRTC_X,
	CRTC_Y,
	CRTC_W,
	CRTC_H,
	PROPERTIES
};

static const char *const property_names[PROPERTIES] = {
	"ACTIVE", "GAMMA_LUT", "FB_ID",	 "SRC_X",  "SRC_Y",
	"CRTC_X", "CRTC_Y",    "CRTC_W", "CRTC_H",
};

/* A plane, with a copy of the rows of its framebuffer. */
struct layer {
	int64_t state[PROPERTIES];
	const struct format *format;
	uint32_t pitch;
	uint8_t *rows;
};

static _Noreturn void fail(const char *what)
{
	die(EXIT_FAILURE, "cannot %s: %s", what, strerror(errno));
}

/* One ioctl gives all the values, so they are of one commit. */
static void read_properties(int fd, uint32_t object, int64_t *state)
{
	drmModeObjectProperties *all =
		drmModeObjectGetProperties(fd, object, DRM_MODE_OBJECT_ANY);

	if (!all)
		fail("read the display's state");
	for (uint32_t i = 0; i < all->count_props; i++) {
		drmModePropertyRes *property =
			drmModeGetProperty(fd, all->props[i]);

		if (!property)
			fail("read the display's state");
		for (int j = 0; j < PROPERTIES; j++)
			if (!strcmp(property->name, property_names[j]))
				state[j] = all->prop_values[i];
		drmModeFreeProperty(property);
	}
	drmModeFreeObjectProperties(all);
}

static const struct format *find_format(uint32_t fourcc)
{
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		if (formats[i].fourcc == fourcc)
			return &formats[i];
	die(EXIT_FAILURE,
	    "the screen has the pixel format %.4s, which this gemgl does not know",
	    (const char *)&fourcc);
}

static void sync_dma_buf(int dma_buf, uint64_t when)
{
	struct dma_buf_sync sync = { when | DMA_BUF_SYNC_READ };

	if (dma_buf >= 0 && drmIoctl(dma_buf, DMA_BUF_IOCTL_SYNC, &sync))
		fail("wait for the framebuffer");
}

/*
 * Only another driver's memory is read through a dma-buf. A first export by us
 * would fix the access mode of all its owner's later ones.
 */
static void *copy_object(int fd, uint32_t handle, size_t offset, size_t size)
{
	struct drm_mode_map_dumb dumb = { .handle = handle };
	uint8_t *mapped, *copy = xzalloc(size);
	int dma_buf = -1;

	if (drmIoctl(fd, DRM_IOCTL_MODE_MAP_DUMB, &dumb) &&
	    drmPrimeHandleToFD(fd, handle, DRM_CLOEXEC, &dma_buf))
		fail("reach the framebuffer");
	mapped = mmap(NULL, offset + size, PROT_READ, MAP_SHARED,
		      dma_buf < 0 ? fd : dma_buf, dumb.offset);
	if (mapped == MAP_FAILED)
		fail("map the framebuffer");

	sync_dma_buf(dma_buf, DMA_BUF_SYNC_START);
	memcpy(copy, mapped + offset, size);
	sync_dma_buf(dma_buf, DMA_BUF_SYNC_END);

	munmap(mapped, offset + size);
	if (dma_buf >= 0)
		close(dma_buf);
	return copy;
}

/*
 * False if the plane flipped meanwhile: its owner may then have been drawing
 * into the buffer, or have removed it. The rows are NULL if nothing was read.
 */
static bool read_layer(int fd, uint32_t plane, struct layer *layer)
{
	int64_t after[PROPERTIES] = { 0 };
	drmModeFB2 *fb;
	size_t size;

	free(layer->rows);
	*layer = (struct layer){ 0 };
	read_properties(fd, plane, layer->state);
	if (!layer->state[FB_ID])
		return true;

	fb = drmModeGetFB2(fd, layer->state[FB_ID]);
	if (!fb && errno == ENOENT)
		return false;
	if (!fb)
		fail("read the framebuffer");
	if (!fb->handles[0])
		die(EXIT_FAILURE,
		    "reading the screen needs CAP_SYS_ADMIN; run this as root");

	/* A removed framebuffer's id may already name a smaller one. */
	if ((layer->state[SRC_X] >> 16) + layer->state[CRTC_W] <= fb->width &&
	    (layer->state[SRC_Y] >> 16) + layer->state[CRTC_H] <= fb->height) {
		layer->format = find_format(fb->pixel_format);
		layer->pitch = fb->pitches[0];
		size = (size_t)layer->pitch * (fb->height - 1) +
		       fb->width * layer->format->bytes;
		layer->rows =
			copy_object(fd, fb->handles[0], fb->offsets[0], size);
	}
	drmCloseBufferHandle(fd, fb->handles[0]);
	drmModeFreeFB2(fb);

	read_properties(fd, plane, after);
	return layer->rows && after[FB_ID] == layer->state[FB_ID];
}

static unsigned int channel_value(uint32_t pixel, struct channel channel)
{
	unsigned int most = (1u << channel.bits) - 1;

	if (!most)
		return 255;
	return ((pixel >> channel.shift & most) * 255 + most / 2) / most;
}

/* Alpha is premultiplied, as it is for a plane without a blend mode property. */
static void blend_pixel(uint8_t *rgb, const uint8_t *bytes,
			const struct format *format)
{
	unsigned int behind;
	uint32_t pixel = 0;

	for (unsigned int i = 0; i < format->bytes; i++)
		pixel |= (uint32_t)bytes[i] << 8 * i;

	behind = 255 - channel_value(pixel, format->channels[3]);
	for (int i = 0; i < 3; i++) {
		unsigned int sum = channel_value(pixel, format->channels[i]) +
				   (rgb[i] * behind + 127) / 255;

		rgb[i] = MIN(sum, 255);
	}
}

static void blend_layer(struct screen *screen, const struct layer *layer)
{
	const int64_t *state = layer->state;
	int64_t right = MIN(state[CRTC_X] + state[CRTC_W], screen->width);
	int64_t bottom = MIN(state[CRTC_Y] + state[CRTC_H], screen->height);
	int64_t to_column = (state[SRC_X] >> 16) - state[CRTC_X];
	int64_t to_row = (state[SRC_Y] >> 16) - state[CRTC_Y];

	for (int64_t y = MAX(state[CRTC_Y], 0); y < bottom; y++)
		for (int64_t x = MAX(state[CRTC_X], 0); x < right; x++)
			blend_pixel(screen->rgb + 3 * (y * screen->width + x),
				    layer->rows + (y + to_row) * layer->pitch +
					    (x + to_column) *
						    layer->format->bytes,
				    layer->format);
}

static void apply_gamma(struct screen *screen, int fd, uint32_t blob_id)
{
	drmModePropertyBlobRes *blob = drmModeGetPropertyBlob(fd, blob_id);
	uint8_t *end = screen->rgb + (size_t)3 * screen->width * screen->height;
	const struct drm_color_lut *lut;

	/* No table is set, or it has just been replaced. */
	if (!blob)
		return;
	lut = blob->data;
	if (blob->length == 256 * sizeof(*lut)) {
		for (uint8_t *rgb = screen->rgb; rgb < end; rgb += 3) {
			rgb[0] = lut[rgb[0]].red >> 8;
			rgb[1] = lut[rgb[1]].green >> 8;
			rgb[2] = lut[rgb[2]].blue >> 8;
		}
	}
	drmModeFreePropertyBlob(blob);
}

/* Also reads the CRTC's properties into @state. */
static struct screen black_screen(int fd, int64_t *state)
{
	drmModeRes *resources = drmModeGetResources(fd);
	struct screen screen;
	drmModeCrtc *crtc;

	if (!resources && errno == EOPNOTSUPP)
		die(EXIT_FAILURE,
		    "the device has no display; load the module with display=1");
	if (!resources || drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 1))
		fail("read the display");

	crtc = drmModeGetCrtc(fd, resources->crtcs[0]);
	if (!crtc)
		fail("read the display");
	read_properties(fd, crtc->crtc_id, state);
	if (!state[ACTIVE] || !crtc->mode_valid)
		die(EXIT_FAILURE, "the display is switched off");

	screen.width = crtc->mode.hdisplay;
	screen.height = crtc->mode.vdisplay;
	screen.rgb = xzalloc((size_t)3 * screen.width * screen.height);
	drmModeFreeCrtc(crtc);
	drmModeFreeResources(resources);
	return screen;
}

struct screen screenshot_capture(int fd)
{
	int64_t crtc_state[PROPERTIES] = { 0 };
	struct screen screen = black_screen(fd, crtc_state);
	drmModePlaneRes *planes = drmModeGetPlaneResources(fd);

	if (!planes)
		fail("list the planes");

	/* The driver makes its planes from the bottom up. */
	for (uint32_t i = 0; i < planes->count_planes; i++) {
		struct layer layer = { 0 };
		bool steady = false;

		for (int attempt = 0; attempt < ATTEMPTS && !steady; attempt++)
			steady = read_layer(fd, planes->planes[i], &layer);
		if (layer.rows)
			blend_layer(&screen, &layer);
		else if (!steady)
			die(EXIT_FAILURE,
			    "the framebuffers are removed faster than they can be read");
		free(layer.rows);
	}
	drmModeFreePlaneResources(planes);
	apply_gamma(&screen, fd, crtc_state[GAMMA_LUT]);
	return screen;
}
