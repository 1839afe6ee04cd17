/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_IOCTL_H
#define GEMGL_IOCTL_H

#include <drm/drm_ioctl.h>
#include <drm/gemgl_drm.h>

#define GEMGL_IOCTL_COUNT (DRM_GEMGL_PLUG + 1)

extern const struct drm_ioctl_desc gemgl_ioctls[GEMGL_IOCTL_COUNT];

long gemgl_ioctl(struct file *filp, unsigned int cmd, unsigned long arg);

#ifdef CONFIG_COMPAT
long gemgl_compat_ioctl(struct file *filp, unsigned int cmd, unsigned long arg);
#else
#define gemgl_compat_ioctl NULL
#endif

#endif /* GEMGL_IOCTL_H */
