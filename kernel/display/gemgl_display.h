/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* All that the rest of the driver knows of the display. */
#ifndef GEMGL_DISPLAY_H
#define GEMGL_DISPLAY_H

struct drm_device;
struct drm_file;
struct gemgl_display;

/* The result lives as long as @drm. */
struct gemgl_display *gemgl_display_create(struct drm_device *drm);

/* These do nothing if @display is NULL. */
void gemgl_display_start(struct gemgl_display *display);
void gemgl_display_stop(struct gemgl_display *display);
int gemgl_display_open(struct gemgl_display *display, struct drm_file *file);
void gemgl_display_close(struct gemgl_display *display, struct drm_file *file);

#endif /* GEMGL_DISPLAY_H */
