/* SPDX-License-Identifier: MIT */
/* Mode setting for the tests, by the conventions of helpers.h. */
#ifndef GEMGL_KSELFTEST_KMS_H
#define GEMGL_KSELFTEST_KMS_H

#include <drm_fourcc.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "helpers.h"

struct output {
	int fd;
	uint32_t connector;
	uint32_t crtc;
	uint32_t primary;
	uint32_t cursor;
	drmModeModeInfo preferred;
};

/* A dumb buffer, mapped, and its framebuffer. */
struct picture {
	struct drm_mode_create_dumb dumb;
	uint8_t *pixels;
	uint32_t fb;
};

/* One block. */
struct edid {
	uint8_t bytes[128];
};

/* EDID 1.4, with one mode: 1280x720 at 60 Hz. */
struct edid make_edid(void);
/* Makes the checksum right. */
void seal_edid(struct edid *edid);

/* Also turns on atomic mode setting for @fd. */
struct output find_output(int fd);
drmModeModeInfo find_mode(const struct output *output, const char *name);
/* At 1000 Hz, so that commits are quick. */
drmModeModeInfo tiny_mode(uint16_t width, uint16_t height);
/* Zero if there is none. */
uint32_t optional_property_id(int fd, uint32_t object, const char *name);
uint32_t property_id(int fd, uint32_t object, const char *name);
uint64_t property_value(int fd, uint32_t object, const char *name);

/* Returns the framebuffer. Rows have no padding. */
int add_fb(int fd, uint32_t handle, uint32_t width, uint32_t height,
	   uint32_t format);
struct picture create_picture(int fd, uint32_t width, uint32_t height,
			      uint32_t format);
int set_mode(struct output *output, drmModeModeInfo *mode, uint32_t fb);
int show_plane(const struct output *output, uint32_t plane, uint32_t fb, int x,
	       int y, uint32_t width, uint32_t height);
struct drm_event_vblank read_event(int fd);

#endif
