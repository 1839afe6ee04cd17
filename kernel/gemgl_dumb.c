// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Dumb buffers where the DRM core refuses them. Mesa's software driver has no
 * other way to allocate or map an image, and crashes when a mapping is refused.
 *
 * The core keeps them off render nodes, since a GPU's own driver should allocate
 * there. Here a dumb buffer is a shareable object, which any client may make.
 * It also refuses to map an import, which a real GPU would reach by DMA.
 */

#include <linux/uaccess.h>

#include <drm/drm_file.h>
#include <drm/drm_gem.h>
#include <drm/drm_ioctl.h>

#include "gemgl_dumb.h"
#include "gemgl_import.h"
#include "gemgl_object.h"
#include "gemgl_shareable.h"

/* It takes the sizes that the core takes on the primary node. */
static int gemgl_dumb_create(struct drm_device *drm, void *data,
			     struct drm_file *file)
{
	struct drm_mode_create_dumb *args = data;
	u32 size = DIV_ROUND_UP_ULL(args->bpp, 8);

	if (args->bpp > U32_MAX - 8 ||
	    check_mul_overflow(size, args->width, &size) ||
	    check_mul_overflow(size, args->height, &size) || !size ||
	    size > GEMGL_MAX_OBJECT_SIZE)
		return -EINVAL;

	return gemgl_shareable_create_dumb(file, drm, args);
}

static int gemgl_dumb_destroy(struct drm_device *drm, void *data,
			      struct drm_file *file)
{
	struct drm_mode_destroy_dumb *args = data;

	return drm_gem_handle_delete(file, args->handle);
}

static int gemgl_dumb_map(struct drm_device *drm, void *data,
			  struct drm_file *file)
{
	struct drm_mode_map_dumb *args = data;
	struct drm_gem_object *obj = drm_gem_object_lookup(file, args->handle);
	bool imported = obj && obj->import_attach;

	drm_gem_object_put(obj);
	if (!imported)
		return gemgl_shareable_mmap_offset(file, drm, args->handle,
						   &args->offset);

	args->offset = gemgl_import_offset_of(args->handle);
	return 0;
}

static drm_ioctl_t *gemgl_dumb_handler(struct drm_file *file, unsigned int cmd)
{
	switch (cmd) {
	case DRM_IOCTL_MODE_CREATE_DUMB:
		return drm_is_render_client(file) ? gemgl_dumb_create : NULL;
	case DRM_IOCTL_MODE_DESTROY_DUMB:
		return drm_is_render_client(file) ? gemgl_dumb_destroy : NULL;
	case DRM_IOCTL_MODE_MAP_DUMB:
		return gemgl_dumb_map;
	default:
		return NULL;
	}
}

bool gemgl_dumb_takes(struct file *filp, unsigned int cmd)
{
	return gemgl_dumb_handler(filp->private_data, cmd);
}

/* For a command that gemgl_dumb_takes(). */
long gemgl_dumb_ioctl(struct file *filp, unsigned int cmd, void __user *user)
{
	drm_ioctl_t *handler = gemgl_dumb_handler(filp->private_data, cmd);
	union {
		struct drm_mode_create_dumb create;
		struct drm_mode_destroy_dumb destroy;
		struct drm_mode_map_dumb map;
	} args;
	size_t size = min_t(size_t, _IOC_SIZE(cmd), sizeof(args));
	long ret;

	if (copy_from_user(&args, user, size))
		return -EFAULT;

	ret = drm_ioctl_kernel(filp, handler, &args, DRM_RENDER_ALLOW);
	if (!ret && copy_to_user(user, &args, size))
		return -EFAULT;
	return ret;
}
