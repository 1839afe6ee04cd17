/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_COMPOSER_H
#define GEMGL_COMPOSER_H

#include "gemgl_scene.h"

struct gemgl_frame;

/*
 * Maps and allocates all that one picture of @scene takes. @target is NULL, or
 * has a writable format and the scene's size and outlives the frame. Fails with
 * -ENOMEM, or with the error of a buffer that cannot be mapped.
 */
struct gemgl_frame *gemgl_frame_create(struct gemgl_scene *scene,
				       struct drm_framebuffer *target);
void gemgl_frame_destroy(struct gemgl_frame *frame);

/*
 * These neither allocate, lock nor wait, so a fence may depend on them. They
 * fail only with -ETIMEDOUT.
 */
int gemgl_frame_to_target(struct gemgl_frame *frame);
/* As XRGB8888, in rows without padding. */
int gemgl_frame_to_memory(struct gemgl_frame *frame, void *pixels);
/* The CRC-32 of those same bytes. */
int gemgl_frame_to_crc(struct gemgl_frame *frame, u32 *crc);

#endif /* GEMGL_COMPOSER_H */
