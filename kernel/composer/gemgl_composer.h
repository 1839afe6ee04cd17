/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_COMPOSER_H
#define GEMGL_COMPOSER_H

#include "gemgl_scene.h"

/*
 * The scene must be on, and must not change meanwhile. These fail with -ENOMEM,
 * with -ETIMEDOUT, or with the error of a buffer that cannot be mapped.
 */

/* @fb has a writable format and the scene's size. */
int gemgl_compose_to_fb(const struct gemgl_scene *scene,
			struct drm_framebuffer *fb);
/* As XRGB8888, in rows without padding. */
int gemgl_compose_to_memory(const struct gemgl_scene *scene, void *pixels);
/* The CRC-32 of those same bytes. */
int gemgl_compose_crc(const struct gemgl_scene *scene, u32 *crc);

#endif /* GEMGL_COMPOSER_H */
