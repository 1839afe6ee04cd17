// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Framebuffers. The GEM helper looks up the handles and publishes the result in
 * one call, which leaves no moment to refuse an object that has no pages.
 */

#include <linux/slab.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_plane.h>

#include "gemgl_fb.h"
#include "gemgl_object.h"

static const struct drm_framebuffer_funcs gemgl_fb_funcs = {
	.destroy = drm_gem_fb_destroy,
	.create_handle = drm_gem_fb_create_handle,
};

/* The core has checked that a pitch holds a row. */
static int gemgl_fb_check_plane(struct drm_gem_object *obj,
				const struct drm_format_info *info,
				const struct drm_mode_fb_cmd2 *cmd, int plane)
{
	u32 width = DIV_ROUND_UP(cmd->width, plane ? info->hsub : 1);
	u32 height = DIV_ROUND_UP(cmd->height, plane ? info->vsub : 1);
	u64 end = cmd->offsets[plane] +
		  (u64)(height - 1) * cmd->pitches[plane] +
		  drm_format_info_min_pitch(info, plane, width);

	if (!obj)
		return -ENOENT;
	if (gemgl_kind_of(obj) != GEMGL_SHAREABLE || end > obj->size)
		return -EINVAL;
	return 0;
}

/* @objs has one for each plane. The framebuffer takes references of its own. */
struct drm_framebuffer *gemgl_fb_wrap(struct drm_gem_object **objs,
				      const struct drm_mode_fb_cmd2 *cmd)
{
	const struct drm_format_info *info = drm_format_info(cmd->pixel_format);
	struct drm_framebuffer *fb;
	int i, ret;

	for (i = 0; i < info->num_planes; i++) {
		ret = gemgl_fb_check_plane(objs[i], info, cmd, i);
		if (ret)
			return ERR_PTR(ret);
	}

	fb = kzalloc(sizeof(*fb), GFP_KERNEL_ACCOUNT);
	if (!fb)
		return ERR_PTR(-ENOMEM);

	drm_helper_mode_fill_fb_struct(objs[0]->dev, fb, info, cmd);
	for (i = 0; i < info->num_planes; i++) {
		drm_gem_object_get(objs[i]);
		fb->obj[i] = objs[i];
	}

	ret = drm_framebuffer_init(fb->dev, fb, &gemgl_fb_funcs);
	if (ret) {
		for (i = 0; i < info->num_planes; i++)
			drm_gem_object_put(objs[i]);
		kfree(fb);
		return ERR_PTR(ret);
	}
	return fb;
}

struct drm_framebuffer *gemgl_fb_create(struct drm_device *drm,
					GEMGL_FB_CREATE_ARGS(file),
					const struct drm_mode_fb_cmd2 *cmd)
{
	const struct drm_format_info *info = drm_format_info(cmd->pixel_format);
	struct drm_gem_object *objs[DRM_FORMAT_MAX_PLANES] = {};
	struct drm_framebuffer *fb;
	int i;

	if (!drm_any_plane_has_format(drm, cmd->pixel_format, cmd->modifier[0]))
		return ERR_PTR(-EINVAL);

	for (i = 0; i < info->num_planes; i++)
		objs[i] = drm_gem_object_lookup(file, cmd->handles[i]);
	fb = gemgl_fb_wrap(objs, cmd);
	for (i = 0; i < info->num_planes; i++)
		drm_gem_object_put(objs[i]);

	return fb;
}
