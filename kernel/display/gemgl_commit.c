// SPDX-License-Identifier: GPL-2.0 OR MIT

/**
 * DOC: Commits
 *
 * Once a commit's out-fences are public, anything may wait for them: memory
 * reclaim, whoever has locked a reservation, or another fence. So a commit has
 * three parts:
 *
 * - While it can still fail, it makes its scenes, and maps and allocates what its
 *   writeback jobs need.
 * - Until its fences are sure to signal, it takes only spinlocks. Lockdep checks
 *   that.
 * - Then it unmaps and frees.
 */

#include <linux/dma-fence.h>

#include <drm/drm_atomic_helper.h>

#include "gemgl_commit.h"
#include "gemgl_crtc.h"
#include "gemgl_writeback.h"

static int gemgl_commit_setup(struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new;
	struct drm_crtc *crtc;
	int i, ret;

	for_each_new_crtc_in_state(state, crtc, new, i) {
		ret = gemgl_crtc_setup(new);
		if (ret)
			return ret;
	}
	return gemgl_writeback_setup(state);
}

/*
 * Unlike the helper's: the CRTC is on before its event is armed, and the wait
 * is for the flip. The helper's wait for a vblank warns on a loaded machine.
 */
static void gemgl_commit_tail(struct drm_atomic_commit *state)
{
	bool cookie = dma_fence_begin_signalling();
	struct drm_device *drm = state->dev;
	struct drm_crtc_state *old;
	struct drm_crtc *crtc;
	LIST_HEAD(jobs);
	int i;

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, 0);
	gemgl_writeback_commit(state, &jobs);
	drm_atomic_helper_commit_hw_done(state);
	dma_fence_end_signalling(cookie);

	gemgl_writeback_cleanup(&jobs);
	drm_atomic_helper_wait_for_flip_done(drm, state);
	for_each_old_crtc_in_state(state, crtc, old, i) gemgl_crtc_retire(old);
	drm_atomic_helper_cleanup_planes(drm, state);
}

const struct drm_mode_config_helper_funcs gemgl_commit_funcs = {
	.atomic_commit_setup = gemgl_commit_setup,
	.atomic_commit_tail = gemgl_commit_tail,
};
