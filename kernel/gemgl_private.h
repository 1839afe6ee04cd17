/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_PRIVATE_H
#define GEMGL_PRIVATE_H

#include <linux/types.h>

struct drm_file;
struct drm_gem_object;
struct drm_gemgl_create;

int gemgl_private_init(void);
void gemgl_private_exit(void);
int gemgl_private_create(struct drm_file *file, struct drm_gemgl_create *args);
u64 gemgl_private_offset(struct drm_gem_object *obj);

#endif /* GEMGL_PRIVATE_H */
