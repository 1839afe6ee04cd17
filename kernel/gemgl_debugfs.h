/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_DEBUGFS_H
#define GEMGL_DEBUGFS_H

struct drm_minor;

void gemgl_debugfs_init(struct drm_minor *minor);

#endif /* GEMGL_DEBUGFS_H */
