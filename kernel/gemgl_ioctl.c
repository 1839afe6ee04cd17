// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The driver's ioctls. include/uapi/drm/gemgl_drm.h is their manual. */

#include <linux/compat.h>
#include <linux/moduleparam.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "display/gemgl_display.h"
#include "gemgl_charge.h"
#include "gemgl_client.h"
#include "gemgl_compat.h"
#include "gemgl_dumb.h"
#include "gemgl_ioctl.h"
#include "gemgl_object.h"
#include "gemgl_private.h"
#include "gemgl_shareable.h"
#include "heap/gemgl_heap.h"

#define GEMGL_MAX_BATCH SZ_64K
#define GEMGL_MAX_LABEL 256

#define GEMGL_BUFFER_FLAGS \
	(DRM_GEMGL_CREATE_SHAREABLE | DRM_GEMGL_CREATE_OWN_PAGES)

static bool lock_handles = GEMGL_CORE_PUBLISHES_HANDLES_EARLY;
module_param(lock_handles, bool, 0444);
MODULE_PARM_DESC(
	lock_handles,
	"Make and use a client's handles one at a time (default: on if the kernel's version needs it)");

static int gemgl_ioctl_query(struct drm_device *drm, void *data,
			     struct drm_file *file)
{
	struct gemgl_client *client = file->driver_priv;
	struct gemgl_usage usage = gemgl_client_usage(client);
	struct drm_gemgl_query *args = data;

	*args = (struct drm_gemgl_query){
		.vram_size = client->gdev->vram.size,
		.vram_used = gemgl_vram_used(&client->gdev->vram),
		.client_limit = usage.limit,
		.client_bytes = usage.bytes,
		.client_handles = usage.handles,
		.client_cached = usage.cached_bytes,
		.heap_mmap_offset = GEMGL_HEAP_MMAP_OFFSET,
		.heap_size = client->heap->size,
		.max_object_size = GEMGL_MAX_OBJECT_SIZE,
		.max_handles = client->gdev->max_handles,
		.max_batch = GEMGL_MAX_BATCH,
		.max_label = GEMGL_MAX_LABEL,
		.client_image_bytes = usage.image_bytes,
		.client_image_handles = usage.image_handles,
		.client_foreign_bytes = usage.foreign_bytes,
	};
	return 0;
}

static int gemgl_ioctl_create(struct drm_device *drm, void *data,
			      struct drm_file *file)
{
	struct drm_gemgl_create *args = data;

	if (!args->size || args->pad)
		return -EINVAL;
	if (args->flags == DRM_GEMGL_CREATE_CHARGE)
		return gemgl_charge_create(file, args);
	if (args->flags & ~GEMGL_BUFFER_FLAGS)
		return -EINVAL;
	if (args->size > GEMGL_MAX_OBJECT_SIZE)
		return -E2BIG;

	if (args->flags & DRM_GEMGL_CREATE_SHAREABLE)
		return gemgl_shareable_create(file, args);
	return gemgl_private_create(file, args);
}

static int gemgl_ioctl_close(struct drm_device *drm, void *data,
			     struct drm_file *file)
{
	struct drm_gemgl_close *args = data;
	u32 __user *handles = u64_to_user_ptr(args->handles);

	args->closed = 0;
	if (args->count > GEMGL_MAX_BATCH)
		return -E2BIG;

	for (; args->closed < args->count; args->closed++) {
		u32 handle;
		int ret;

		if (get_user(handle, handles + args->closed))
			return -EFAULT;

		ret = drm_gem_handle_delete(file, handle);
		if (ret)
			return ret;
	}
	return 0;
}

static struct gemgl_label *gemgl_label_from_user(const void __user *bytes,
						 u32 length)
{
	struct gemgl_label *label;

	if (!length)
		return NULL;

	label = kmalloc(struct_size(label, bytes, length), GFP_KERNEL_ACCOUNT);
	if (!label)
		return ERR_PTR(-ENOMEM);

	label->length = length;
	if (copy_from_user(label->bytes, bytes, length)) {
		kfree(label);
		return ERR_PTR(-EFAULT);
	}
	return label;
}

static int gemgl_ioctl_label(struct drm_device *drm, void *data,
			     struct drm_file *file)
{
	struct gemgl_device *gdev = to_gemgl_device(drm);
	struct drm_gemgl_label *args = data;
	struct drm_gem_object *obj;
	struct gemgl_label *label;

	if (args->length > GEMGL_MAX_LABEL)
		return -E2BIG;

	label = gemgl_label_from_user(u64_to_user_ptr(args->label),
				      args->length);
	if (IS_ERR(label))
		return PTR_ERR(label);

	obj = drm_gem_object_lookup(file, args->handle);
	if (!obj) {
		kfree(label);
		return -ENOENT;
	}

	mutex_lock(&gdev->label_lock);
	swap(to_gemgl_object(obj)->label, label);
	mutex_unlock(&gdev->label_lock);

	kfree(label);
	drm_gem_object_put(obj);
	return 0;
}

static int gemgl_ioctl_set_limit(struct drm_device *drm, void *data,
				 struct drm_file *file)
{
	struct drm_gemgl_set_limit *args = data;

	if (args->flags || args->pad)
		return -EINVAL;

	return gemgl_client_lower_limit(file->driver_priv, args->limit);
}

static int gemgl_ioctl_mmap_offset(struct drm_device *drm, void *data,
				   struct drm_file *file)
{
	struct drm_gemgl_mmap_offset *args = data;

	if (args->pad)
		return -EINVAL;

	return gemgl_shareable_mmap_offset(file, drm, args->handle,
					   &args->offset);
}

static int gemgl_ioctl_fence_attach(struct drm_device *drm, void *data,
				    struct drm_file *file)
{
	struct gemgl_client *client = file->driver_priv;
	struct drm_gemgl_fence_attach *args = data;
	struct drm_gem_object *obj;
	int ret = -EINVAL;

	if (args->flags & ~DRM_GEMGL_FENCE_WRITE ||
	    args->timeout_ms > DRM_GEMGL_FENCE_MAX_MS)
		return -EINVAL;

	obj = drm_gem_object_lookup(file, args->handle);
	if (!obj)
		return -ENOENT;

	if (gemgl_kind_of(obj) == GEMGL_SHAREABLE)
		ret = gemgl_fence_attach(&client->fences, obj, args);
	drm_gem_object_put(obj);
	return ret;
}

static int gemgl_ioctl_fence_signal(struct drm_device *drm, void *data,
				    struct drm_file *file)
{
	struct gemgl_client *client = file->driver_priv;
	struct drm_gemgl_fence_signal *args = data;

	if (args->flags)
		return -EINVAL;

	return gemgl_fence_signal(&client->fences, args->fence);
}

static int gemgl_ioctl_capture(struct drm_device *drm, void *data,
			       struct drm_file *file)
{
	struct drm_gemgl_capture *args = data;

	if (args->flags)
		return -EINVAL;

	return gemgl_display_capture(to_gemgl_device(drm)->display, args);
}

static int gemgl_ioctl_plug(struct drm_device *drm, void *data,
			    struct drm_file *file)
{
	struct drm_gemgl_plug *args = data;

	if (args->flags & ~DRM_GEMGL_PLUG_CONNECTED || args->pad ||
	    (args->edid_size && !args->flags))
		return -EINVAL;

	return gemgl_display_plug(to_gemgl_device(drm)->display, args);
}

#define GEMGL_IOCTL(name, func) \
	DRM_IOCTL_DEF_DRV(GEMGL_##name, gemgl_ioctl_##func, DRM_RENDER_ALLOW)
#define GEMGL_ROOT_IOCTL(name, func)                        \
	DRM_IOCTL_DEF_DRV(GEMGL_##name, gemgl_ioctl_##func, \
			  DRM_RENDER_ALLOW | DRM_ROOT_ONLY)

const struct drm_ioctl_desc gemgl_ioctls[GEMGL_IOCTL_COUNT] = {
	GEMGL_IOCTL(QUERY, query),
	GEMGL_IOCTL(CREATE, create),
	GEMGL_IOCTL(CLOSE, close),
	GEMGL_IOCTL(LABEL, label),
	GEMGL_IOCTL(SET_LIMIT, set_limit),
	GEMGL_IOCTL(MMAP_OFFSET, mmap_offset),
	GEMGL_IOCTL(FENCE_ATTACH, fence_attach),
	GEMGL_IOCTL(FENCE_SIGNAL, fence_signal),
	GEMGL_ROOT_IOCTL(CAPTURE, capture),
	GEMGL_ROOT_IOCTL(PLUG, plug),
};

static int gemgl_ioctl_check_flink(struct drm_device *drm, void *data,
				   struct drm_file *file)
{
	struct drm_gem_object *obj = drm_gem_object_lookup(file, *(u32 *)data);
	int ret = obj && gemgl_kind_of(obj) == GEMGL_CHARGE ? -EINVAL : 0;

	drm_gem_object_put(obj);
	return ret;
}

/*
 * The core names any object without asking the driver. A caller that gets a
 * name past this check gains nothing: a charge refuses to be opened by it.
 */
static noinline long gemgl_check_flink(struct file *filp,
				       struct drm_gem_flink __user *user)
{
	u32 handle;

	if (get_user(handle, &user->handle))
		return -EFAULT;

	return drm_ioctl_kernel(filp, gemgl_ioctl_check_flink, &handle,
				DRM_AUTH);
}

/*
 * The core would keep a handle that it could not report, and nobody could close.
 * So write a byte of each page that the result will go to.
 */
static long gemgl_check_writable(unsigned int cmd, u8 __user *user)
{
	size_t size = cmd & IOC_OUT ? _IOC_SIZE(cmd) : 0;
	size_t at;
	u8 byte;

	if (!user_access_begin(user, size))
		return -EFAULT;
	for (at = 0; at < size; at += PAGE_SIZE - offset_in_page(user + at)) {
		unsafe_get_user(byte, user + at, fault);
		unsafe_put_user(byte, user + at, fault);
	}
	user_access_end();
	return 0;

fault:
	user_access_end();
	return -EFAULT;
}

/* The core runs all but those of dumb buffers. Two need a look before it does. */
static long gemgl_ioctl_checked(struct file *filp, unsigned int cmd,
				unsigned long arg)
{
	long ret = 0;

	if (DRM_IOCTL_NR(cmd) == DRM_IOCTL_NR(DRM_IOCTL_GEMGL_CREATE))
		ret = gemgl_check_writable(cmd, (void __user *)arg);
	else if (cmd == DRM_IOCTL_GEM_FLINK)
		ret = gemgl_check_flink(filp, (void __user *)arg);
	else if (gemgl_dumb_takes(filp, cmd))
		return gemgl_dumb_ioctl(filp, cmd, (void __user *)arg);

	return ret ?: drm_ioctl(filp, cmd, arg);
}

/* As in drm_ioctl(), the number alone decides which ioctl it is. */
static bool gemgl_ioctl_has_handles(unsigned int cmd)
{
	switch (DRM_IOCTL_NR(cmd)) {
	case DRM_IOCTL_NR(DRM_IOCTL_GEMGL_CREATE):
	case DRM_IOCTL_NR(DRM_IOCTL_GEMGL_CLOSE):
	case DRM_IOCTL_NR(DRM_IOCTL_GEM_CLOSE):
	case DRM_IOCTL_NR(DRM_IOCTL_GEM_FLINK):
	case DRM_IOCTL_NR(DRM_IOCTL_GEM_OPEN):
	case DRM_IOCTL_NR(DRM_IOCTL_PRIME_HANDLE_TO_FD):
	case DRM_IOCTL_NR(DRM_IOCTL_PRIME_FD_TO_HANDLE):
	case DRM_IOCTL_NR(DRM_IOCTL_MODE_CREATE_DUMB):
	case DRM_IOCTL_NR(DRM_IOCTL_MODE_DESTROY_DUMB):
	case DRM_IOCTL_NR(DRM_IOCTL_MODE_GETFB):
	case DRM_IOCTL_NR(DRM_IOCTL_MODE_GETFB2):
		return true;
	default:
		return false;
	}
}

/*
 * An old DRM core lets other threads use a handle before the object's open
 * callback has run. So no ioctl that makes a handle may overlap one that closes
 * a handle or passes it on. The others only take a reference to an object that
 * is already whole.
 */
static noinline long gemgl_ioctl_locked(struct file *filp, unsigned int cmd,
					unsigned long arg)
{
	struct drm_file *file = filp->private_data;
	struct gemgl_client *client = file->driver_priv;
	long ret;

	if (mutex_lock_killable(&client->handle_lock))
		return -EINTR;
	ret = gemgl_ioctl_checked(filp, cmd, arg);
	mutex_unlock(&client->handle_lock);

	return ret;
}

long gemgl_ioctl(struct file *filp, unsigned int cmd, unsigned long arg)
{
	if (lock_handles && gemgl_ioctl_has_handles(cmd))
		return gemgl_ioctl_locked(filp, cmd, arg);
	return gemgl_ioctl_checked(filp, cmd, arg);
}

#ifdef CONFIG_COMPAT
/* The ioctls that need our attention are the same for 32-bit clients. */
long gemgl_compat_ioctl(struct file *filp, unsigned int cmd, unsigned long arg)
{
	if (gemgl_ioctl_has_handles(cmd) || gemgl_dumb_takes(filp, cmd))
		return gemgl_ioctl(filp, cmd, (unsigned long)compat_ptr(arg));
	return drm_compat_ioctl(filp, cmd, arg);
}
#endif
