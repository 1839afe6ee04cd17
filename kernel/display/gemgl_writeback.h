/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_WRITEBACK_H
#define GEMGL_WRITEBACK_H

#include <drm/drm_writeback.h>

#include "gemgl_compat.h"

/* @writeback must outlive the mode configuration. */
int gemgl_writeback_init(struct drm_writeback_connector *writeback,
			 struct drm_crtc *crtc);

/* The three parts of a commit. The second moves its jobs to @jobs. */
int gemgl_writeback_setup(struct drm_atomic_commit *state);
void gemgl_writeback_commit(struct drm_atomic_commit *state,
			    struct list_head *jobs);
void gemgl_writeback_cleanup(struct list_head *jobs);

#endif /* GEMGL_WRITEBACK_H */
