// SPDX-License-Identifier: GPL-2.0 OR MIT

/**
 * DOC: gemgl
 *
 * gemgl is a virtual GPU with a finite VRAM. It executes nothing: userspace
 * renders on the CPU, straight into GEM memory. The driver owns that memory
 * and its handles, so that they can be counted, capped and shared. With
 * display=1 the same device also has a virtual output, and with devices=N there
 * are several such devices.
 */

#include <linux/dma-mapping.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/wait_bit.h>

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>

#include "display/gemgl_display.h"
#include "gemgl_client.h"
#include "gemgl_compat.h"
#include "gemgl_debugfs.h"
#include "gemgl_import.h"
#include "gemgl_ioctl.h"
#include "gemgl_private.h"
#include "gemgl_shareable.h"
#include "heap/gemgl_reclaim.h"

#define DRIVER_NAME "gemgl"
#define DRIVER_DESC "Virtual GPU with countable buffer memory"

static unsigned int devices = 1;
module_param(devices, uint, 0444);
MODULE_PARM_DESC(devices, "Number of devices, from 1 to 4 (default: 1)");

static unsigned int vram_mb;
module_param(vram_mb, uint, 0444);
MODULE_PARM_DESC(
	vram_mb,
	"Size of each device's VRAM in MiB (default, or 0: half of RAM)");

static bool display;
module_param(display, bool, 0444);
MODULE_PARM_DESC(display,
		 "Add a virtual display to each device (default: off)");

/* The DRM core's own allocations for a handle are not charged to a cgroup. */
static unsigned int max_handles = SZ_4M;
module_param(max_handles, uint, 0444);
MODULE_PARM_DESC(max_handles, "Most handles for one client (default: 4194304)");

/* Nor are its sync objects, and it sets no limit to them. */
static bool sync_objects = true;
module_param(sync_objects, bool, 0444);
MODULE_PARM_DESC(sync_objects, "Offer DRM sync objects (default: on)");

/*
 * Names of their own, not instances of one name. libdrm tells platform devices
 * apart by their modalias, which has no instance, and would merge them.
 */
static const struct platform_device_id gemgl_ids[] = {
	{ .name = DRIVER_NAME },
	{ .name = DRIVER_NAME ".1" },
	{ .name = DRIVER_NAME ".2" },
	{ .name = DRIVER_NAME ".3" },
	{}
};

#define GEMGL_MAX_DEVICES (ARRAY_SIZE(gemgl_ids) - 1)

static struct platform_device *gemgl_platform_devices[GEMGL_MAX_DEVICES];
static struct workqueue_struct *gemgl_wq;
/* Those that are not yet freed, whether they are bound or not. */
static atomic_t gemgl_devices;

static int gemgl_open(struct drm_device *drm, struct drm_file *file)
{
	int ret = gemgl_client_open(drm, file);

	if (ret)
		return ret;

	ret = gemgl_display_open(to_gemgl_device(drm)->display, file);
	if (ret)
		gemgl_client_close(drm, file);
	return ret;
}

static void gemgl_postclose(struct drm_device *drm, struct drm_file *file)
{
	gemgl_client_close(drm, file);
	gemgl_display_close(to_gemgl_device(drm)->display, file);
}

static int gemgl_mmap(struct file *filp, struct vm_area_struct *vma)
{
	if (vma->vm_pgoff >= GEMGL_IMPORT_MMAP_OFFSET >> PAGE_SHIFT)
		return gemgl_import_mmap(filp->private_data, vma);
	return gemgl_client_mmap(filp, vma);
}

static const struct file_operations gemgl_fops = {
	.owner = THIS_MODULE,
	.open = drm_open,
	.release = gemgl_client_release,
	.unlocked_ioctl = gemgl_ioctl,
	.compat_ioctl = gemgl_compat_ioctl,
	.poll = drm_poll,
	.read = drm_read,
	.llseek = noop_llseek,
	.mmap = gemgl_mmap,
	.show_fdinfo = gemgl_client_show_fdinfo,
	GEMGL_COMPAT_FOPS
};

static const struct drm_driver gemgl_drm_driver = {
	.driver_features = DRIVER_GEM | DRIVER_RENDER | DRIVER_MODESET |
			   DRIVER_ATOMIC | DRIVER_SYNCOBJ |
			   DRIVER_SYNCOBJ_TIMELINE,
	.name = DRIVER_NAME,
	.desc = DRIVER_DESC,
	.major = 1,
	.minor = 3,

	.fops = &gemgl_fops,
	.ioctls = gemgl_ioctls,
	.num_ioctls = ARRAY_SIZE(gemgl_ioctls),
	.open = gemgl_open,
	.postclose = gemgl_postclose,
	.debugfs_init = gemgl_debugfs_init,

	.gem_create_object = gemgl_shareable_alloc,
	.dumb_create = gemgl_shareable_create_dumb,
	.dumb_map_offset = gemgl_shareable_mmap_offset,
	.gem_prime_import = gemgl_import_dma_buf,
	.prime_fd_to_handle = gemgl_import_fd,
	GEMGL_COMPAT_DRIVER_OPS GEMGL_COMPAT_DRIVER_DATE
};

static void gemgl_device_gone(struct drm_device *drm, void *unused)
{
	if (atomic_dec_and_test(&gemgl_devices))
		wake_up_var(&gemgl_devices);
}

static int gemgl_probe(struct platform_device *pdev)
{
	const struct platform_device_id *id = platform_get_device_id(pdev);
	struct gemgl_device *gdev;
	int ret;

	/* A driver_override can offer any platform device. */
	if (!id)
		return -ENODEV;

	/* Attaching to a dma-buf can map it for DMA, which must not bounce. */
	ret = dma_coerce_mask_and_coherent(&pdev->dev, DMA_BIT_MASK(64));
	if (ret)
		return ret;
	dma_set_max_seg_size(&pdev->dev, UINT_MAX);

	gdev = devm_drm_dev_alloc(&pdev->dev, &gemgl_drm_driver,
				  struct gemgl_device, drm);
	if (IS_ERR(gdev))
		return PTR_ERR(gdev);
	platform_set_drvdata(pdev, gdev);

	/* The first action runs last. */
	atomic_inc(&gemgl_devices);
	ret = drmm_add_action_or_reset(&gdev->drm, gemgl_device_gone, NULL);
	if (ret)
		return ret;

	gdev->index = id - gemgl_ids;
	gdev->wq = gemgl_wq;
	gdev->max_handles = max_handles;
	mutex_init(&gdev->clients_lock);
	mutex_init(&gdev->label_lock);

	ret = gemgl_vram_init(&gdev->vram, &gdev->drm, (u64)vram_mb * SZ_1M);
	if (ret)
		return ret;

	if (!sync_objects)
		gdev->drm.driver_features &=
			~(DRIVER_SYNCOBJ | DRIVER_SYNCOBJ_TIMELINE);

	if (display) {
		gdev->display = gemgl_display_create(&gdev->drm);
		if (IS_ERR(gdev->display))
			return PTR_ERR(gdev->display);
	} else {
		gdev->drm.driver_features &= ~(DRIVER_MODESET | DRIVER_ATOMIC);
	}

	ret = drm_dev_register(&gdev->drm, 0);
	if (ret)
		gemgl_display_stop(gdev->display);
	else
		gemgl_display_start(gdev->display);

	return ret;
}

/* Clients keep their objects and mappings; the last one frees the device. */
static void gemgl_remove(struct platform_device *pdev)
{
	struct gemgl_device *gdev = platform_get_drvdata(pdev);

	if (gdev->display)
		gemgl_display_unplug(gdev->display);
	else
		drm_dev_unplug(&gdev->drm);
}

static struct platform_driver gemgl_platform_driver = {
	.driver.name = DRIVER_NAME,
	.driver.probe_type = PROBE_FORCE_SYNCHRONOUS,
	.id_table = gemgl_ids,
	.probe = gemgl_probe,
	.GEMGL_PLATFORM_REMOVE = gemgl_remove,
};

static void gemgl_remove_devices(unsigned int count)
{
	while (count--)
		platform_device_unregister(gemgl_platform_devices[count]);
}

static int gemgl_add_devices(void)
{
	struct platform_device *pdev;
	unsigned int i;

	for (i = 0; i < devices; i++) {
		const char *name = gemgl_ids[i].name;

		pdev = platform_device_register_simple(
			name, PLATFORM_DEVID_NONE, NULL, 0);
		if (IS_ERR(pdev)) {
			gemgl_remove_devices(i);
			return PTR_ERR(pdev);
		}
		gemgl_platform_devices[i] = pdev;
	}
	return 0;
}

/*
 * Commits and works hold a device but not the module. And whoever dropped the
 * last reference to either may not yet have returned from the module's code.
 */
static void gemgl_drain(void)
{
	wait_var_event(&gemgl_devices, !atomic_read(&gemgl_devices));
	destroy_workqueue(gemgl_wq);
	synchronize_rcu_tasks();
}

static int __init gemgl_init(void)
{
	int ret;

	if (!devices || devices > GEMGL_MAX_DEVICES) {
		pr_err(DRIVER_NAME ": devices must be from 1 to %zu\n",
		       GEMGL_MAX_DEVICES);
		return -EINVAL;
	}
	if (!max_handles || max_handles > INT_MAX) {
		pr_err(DRIVER_NAME ": max_handles must be from 1 to %d\n",
		       INT_MAX);
		return -EINVAL;
	}
	ret = gemgl_display_check_parameters();
	if (ret)
		return ret;
	if (!vram_mb)
		vram_mb = totalram_pages() / 2 / (SZ_1M / PAGE_SIZE);

	ret = gemgl_private_init();
	if (ret)
		return ret;

	ret = gemgl_reclaim_init();
	if (ret)
		goto err_private;

	gemgl_wq = alloc_workqueue(DRIVER_NAME, WQ_UNBOUND, 0);
	if (!gemgl_wq) {
		ret = -ENOMEM;
		goto err_reclaim;
	}

	ret = platform_driver_register(&gemgl_platform_driver);
	if (ret)
		goto err_drain;

	ret = gemgl_add_devices();
	if (ret)
		goto err_driver;

	return 0;

err_driver:
	platform_driver_unregister(&gemgl_platform_driver);
err_drain:
	gemgl_drain();
err_reclaim:
	gemgl_reclaim_exit();
err_private:
	gemgl_private_exit();
	return ret;
}
module_init(gemgl_init);

static void __exit gemgl_exit(void)
{
	gemgl_remove_devices(devices);
	platform_driver_unregister(&gemgl_platform_driver);
	gemgl_drain();
	gemgl_reclaim_exit();
	gemgl_private_exit();
}
module_exit(gemgl_exit);

MODULE_DESCRIPTION(DRIVER_DESC);
MODULE_LICENSE("Dual MIT/GPL");
