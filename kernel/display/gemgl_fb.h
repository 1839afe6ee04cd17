/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_FB_H
#define GEMGL_FB_H

#include <drm/drm_framebuffer.h>

#include "gemgl_compat.h"

struct drm_framebuffer *gemgl_fb_wrap(struct drm_gem_object **objs,
				      const struct drm_mode_fb_cmd2 *cmd);
struct drm_framebuffer *gemgl_fb_create(struct drm_device *drm,
					GEMGL_FB_CREATE_ARGS(file),
					const struct drm_mode_fb_cmd2 *cmd);

#endif /* GEMGL_FB_H */
