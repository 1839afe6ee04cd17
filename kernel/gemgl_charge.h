/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_CHARGE_H
#define GEMGL_CHARGE_H

struct drm_file;
struct drm_gemgl_create;

int gemgl_charge_create(struct drm_file *file, struct drm_gemgl_create *args);

#endif /* GEMGL_CHARGE_H */
