/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_COMMIT_H
#define GEMGL_COMMIT_H

#include <drm/drm_modeset_helper_vtables.h>

extern const struct drm_mode_config_helper_funcs gemgl_commit_funcs;

#endif /* GEMGL_COMMIT_H */
