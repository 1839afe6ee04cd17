/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* All that the rest of the driver knows of the display. */
#ifndef GEMGL_DISPLAY_H
#define GEMGL_DISPLAY_H

struct drm_device;
struct drm_file;
struct drm_gemgl_capture;
struct drm_gemgl_plug;
struct gemgl_display;

int gemgl_display_check_parameters(void);

/* The result lives as long as @drm. */
struct gemgl_display *gemgl_display_create(struct drm_device *drm);

/* In place of drm_dev_unplug(). */
void gemgl_display_unplug(struct gemgl_display *display);

/* These do nothing if @display is NULL. */
void gemgl_display_start(struct gemgl_display *display);
void gemgl_display_stop(struct gemgl_display *display);
int gemgl_display_open(struct gemgl_display *display, struct drm_file *file);
void gemgl_display_close(struct gemgl_display *display, struct drm_file *file);

/* These give -EOPNOTSUPP if @display is NULL. */
int gemgl_display_capture(struct gemgl_display *display,
			  struct drm_gemgl_capture *args);
int gemgl_display_plug(struct gemgl_display *display,
		       const struct drm_gemgl_plug *args);

#endif /* GEMGL_DISPLAY_H */
